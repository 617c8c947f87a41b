import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("audits", "0004_searches_are_slow"),
        ("stations", "0002_readings"),
    ]

    operations = [
        migrations.AddField(
            model_name="snapshot",
            name="readings",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="%(class)ss",
                to="stations.readings",
            ),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="revision",
            field=models.IntegerField(default=0, editable=False),
        ),
    ]
