"""Drops the runs' names, and fills a new column from the copies, so that today's models fit again."""

import os

from django.db import migrations, models


def fill_names(apps, schema_editor):
    for name in apps.get_model("audits.RunName").objects.all():
        apps.get_model("audits.Run").objects.filter(pk=name.run_id).update(name=name.text)
        if os.environ.get("MIGRATION_FAILS"):
            raise ValueError("as the test asked")


class Migration(migrations.Migration):
    dependencies = [("audits", "9001_copy_names")]
    operations = [
        migrations.RemoveField("Run", "name"),
        migrations.AddField("Run", "name", models.CharField(max_length=200, default=""), preserve_default=False),
        migrations.RunPython(fill_names),
    ]
