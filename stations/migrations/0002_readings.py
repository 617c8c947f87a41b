import uuid

import django.db.models.deletion
from django.db import migrations, models

import stations.models.readings


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_senders_of_invitations"),
        ("stations", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="upload",
            name="revision",
            field=models.IntegerField(default=0, editable=False),
        ),
        migrations.CreateModel(
            name="Readings",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("owner", models.UUIDField(null=True, unique=True)),
                (
                    "edited_version",
                    models.PositiveIntegerField(default=1, help_text="The owner's, when a person last saved it."),
                ),
                ("stem", models.CharField(default=stations.models.readings.new_stem, max_length=40, unique=True)),
                ("former_name", models.CharField(blank=True, help_text="Another name of revision 0.", max_length=200)),
                ("header", models.TextField()),
                (
                    "options",
                    models.JSONField(
                        default=dict, help_text="What the owner's block gains when it moves on to this table."
                    ),
                ),
                ("is_utc", models.BooleanField()),
                ("steady_offset", models.IntegerField(null=True)),
                ("revision", models.IntegerField(default=0)),
                ("horizon", models.IntegerField(default=0)),
                ("count", models.PositiveIntegerField(default=0)),
                ("size", models.PositiveBigIntegerField(default=0, help_text="Of the rows' text, in bytes.")),
                (
                    "workspace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.workspace"
                    ),
                ),
            ],
            options={
                "verbose_name": "readings",
            },
        ),
        migrations.AddField(
            model_name="upload",
            name="readings",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="%(class)ss",
                to="stations.readings",
            ),
        ),
        migrations.CreateModel(
            name="Chunk",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("born", models.IntegerField()),
                ("died", models.IntegerField(null=True)),
                ("first", models.BigIntegerField()),
                ("last", models.BigIntegerField()),
                ("count", models.PositiveIntegerField()),
                ("size", models.PositiveIntegerField()),
                ("packed", models.BinaryField()),
                (
                    "readings",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="chunks",
                        to="stations.readings",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["readings", "last"], name="chunks_in_time")],
            },
        ),
    ]
