from typing import Any

from django.db import migrations


def send_searches_to_the_slow_queue(apps: Any, schema_editor: Any) -> None:
    apps.get_model("audits.Run").objects.filter(kind="retrofit-search").update(queue="retrofit-search")


class Migration(migrations.Migration):
    dependencies = [("audits", "0003_queues")]
    operations = [migrations.RunPython(send_searches_to_the_slow_queue, migrations.RunPython.noop)]
