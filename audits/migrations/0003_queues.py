import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_senders_of_invitations"),
        ("audits", "0002_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Turn",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("queue", models.CharField(choices=[("audit", "Quick"), ("retrofit-search", "Slow")], max_length=20)),
                ("served_at", models.DateTimeField()),
            ],
        ),
        migrations.RemoveIndex(
            model_name="run",
            name="run_queue",
        ),
        migrations.AddField(
            model_name="run",
            name="queue",
            field=models.CharField(
                choices=[("audit", "Quick"), ("retrofit-search", "Slow")], default="audit", max_length=20
            ),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["status", "queue", "created_at"], name="run_queue"),
        ),
        migrations.AddField(
            model_name="turn",
            name="workspace",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.workspace"
            ),
        ),
        migrations.AddConstraint(
            model_name="turn",
            constraint=models.UniqueConstraint(fields=("workspace", "queue"), name="one_turn_in_a_queue"),
        ),
    ]
