import uuid

from django.db import migrations, models

import audits.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Audit",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("description", models.TextField(blank=True, max_length=20000, verbose_name="description")),
                ("scenarios", models.JSONField(blank=True, default=list, verbose_name="scenarios")),
                ("economics", models.JSONField(blank=True, default=dict, verbose_name="economics")),
                ("uncertainty", models.JSONField(blank=True, default=dict, verbose_name="tolerances")),
                (
                    "classic",
                    models.JSONField(blank=True, default=dict, verbose_name="coefficients of the classic estimates"),
                ),
                ("bills", models.JSONField(blank=True, null=True, verbose_name="monthly bills")),
                ("retrofit", models.JSONField(blank=True, null=True, verbose_name="retrofit prices")),
                ("report", models.JSONField(blank=True, default=dict, verbose_name="report")),
            ],
            options={
                "verbose_name": "audit",
                "ordering": ["-updated_at"],
            },
        ),
        migrations.CreateModel(
            name="AuditPump",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("updated_at", models.DateTimeField(auto_now=True)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[("audit", "Audit"), ("retrofit-search", "Retrofit search")],
                        default="audit",
                        max_length=20,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="queued",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("progress", models.FloatField(default=0.0, help_text="From 0 to 1.")),
                ("started_at", models.DateTimeField(null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                (
                    "attempts",
                    models.PositiveSmallIntegerField(default=0, help_text="How many times a worker has started it."),
                ),
                ("claim", models.UUIDField(help_text="Of the attempt that may write to it.", null=True)),
                ("worker", models.CharField(blank=True, max_length=300)),
                ("heartbeat_at", models.DateTimeField(null=True)),
                ("figures", models.JSONField(editable=False, null=True)),
                ("faults", audits.models.fields.VerbatimJSONField(default=list)),
                ("document", audits.models.fields.VerbatimJSONField()),
                ("result", audits.models.fields.VerbatimJSONField(null=True)),
            ],
            options={
                "verbose_name": "run",
                "ordering": ["-created_at"],
            },
        ),
        migrations.CreateModel(
            name="Snapshot",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("sha256", models.CharField(max_length=64)),
                ("packed", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Worker",
            fields=[
                ("name", models.CharField(max_length=300, primary_key=True, serialize=False)),
                ("kind", models.CharField(max_length=20)),
                ("seen_at", models.DateTimeField()),
            ],
        ),
    ]
