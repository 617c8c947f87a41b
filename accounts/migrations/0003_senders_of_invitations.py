"""Find each invitation's sender in the history, and withdraw it if the sender has been removed or demoted since."""

from typing import Any

from django.db import migrations


def find_senders(apps: Any, schema_editor: Any) -> None:
    changes, members = apps.get_model("accounts", "Change").objects, apps.get_model("accounts", "Membership").objects
    for invitation in apps.get_model("accounts", "Invitation").objects.all():
        made = changes.filter(object_id=invitation.pk, action="created").exclude(actor="").first()
        if made is None:
            continue  # Made on the server, by no member.
        admins = members.filter(workspace=invitation.workspace_id, role="admin")
        sender = admins.filter(user__username=made.actor).first()
        # A later line about the sender means that they left and came back, or were demoted and promoted again.
        if sender and not changes.filter(object_id=sender.pk, pk__gt=made.pk).exists():
            type(invitation).objects.filter(pk=invitation.pk).update(issued_by=sender)
            continue
        changes.create(
            workspace_id=invitation.workspace_id,
            action="deleted",
            object_type="accounts.invitation",
            object_id=invitation.pk,
            object_name=invitation.name,
        )
        invitation.delete()


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_issuers")]
    operations = [migrations.RunPython(find_senders, migrations.RunPython.noop)]
