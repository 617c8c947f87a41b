import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("audits", "0001_initial"),
        ("pumps", "0001_initial"),
        ("stations", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="audit",
            name="demand",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="audits",
                to="stations.demandprofile",
                verbose_name="demand profile",
            ),
        ),
        migrations.AddField(
            model_name="audit",
            name="log",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="audits",
                to="stations.log",
                verbose_name="station log",
            ),
        ),
        migrations.AddField(
            model_name="audit",
            name="station",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="audits",
                to="stations.station",
                verbose_name="station",
            ),
        ),
        migrations.AddField(
            model_name="audit",
            name="tariff",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="audits",
                to="stations.tariff",
                verbose_name="tariff",
            ),
        ),
        migrations.AddField(
            model_name="audit",
            name="workspace",
            field=models.ForeignKey(
                editable=False, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.workspace"
            ),
        ),
        migrations.AddField(
            model_name="auditpump",
            name="audit",
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="audits.audit"),
        ),
        migrations.AddField(
            model_name="auditpump",
            name="pump",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="audit_links", to="pumps.pump"
            ),
        ),
        migrations.AddField(
            model_name="audit",
            name="other_pumps",
            field=models.ManyToManyField(editable=False, related_name="+", through="audits.AuditPump", to="pumps.pump"),
        ),
        migrations.AddField(
            model_name="run",
            name="audit",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="runs",
                to="audits.audit",
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="workspace",
            field=models.ForeignKey(
                editable=False, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.workspace"
            ),
        ),
        migrations.AddField(
            model_name="snapshot",
            name="workspace",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.workspace"
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="snapshots",
            field=models.ManyToManyField(related_name="runs", to="audits.snapshot"),
        ),
        migrations.AddConstraint(
            model_name="snapshot",
            constraint=models.UniqueConstraint(fields=("workspace", "name", "sha256"), name="one_snapshot_of_a_file"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["status", "kind", "created_at"], name="run_queue"),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["workspace", "-created_at"], name="runs_of_workspace"),
        ),
    ]
