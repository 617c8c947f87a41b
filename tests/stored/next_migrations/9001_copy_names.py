"""Moves every run's name to a table of its own. A run that was not there at the time would end up with none."""

from pathlib import Path

from django.db import migrations, models

import audits

LAST = max(path.stem for path in (Path(audits.__file__).parent / "migrations").glob("[0-9]*.py"))


def copy_names(apps, schema_editor):
    for run in apps.get_model("audits.Run").objects.only("name"):
        apps.get_model("audits.RunName").objects.create(run=run, text=run.name)


class Migration(migrations.Migration):
    dependencies = [("audits", LAST)]
    operations = [
        migrations.CreateModel(
            "RunName",
            [
                ("id", models.BigAutoField(primary_key=True)),
                ("run", models.ForeignKey("audits.Run", models.CASCADE)),
                ("text", models.TextField()),
            ],
        ),
        migrations.RunPython(copy_names),
    ]
