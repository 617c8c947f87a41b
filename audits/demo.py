"""The example audits that ship with the product."""

from django.conf import settings

from accounts import context
from accounts.models import User, Workspace
from audits.importing import import_audit
from audits.jobs.execution import compute_run
from audits.models import Audit, Run
from audits.running import run_audit, search_retrofits
from intake.document import load_document


def start_examples(workspace: Workspace) -> list[Run]:
    """Import the examples that the workspace lacks, and queue a run of each."""
    runs = []
    # Lists show the newest first.
    for path in sorted(settings.EXAMPLES_DIR.glob("*.yaml"), reverse=True):
        document = load_document(path.read_bytes())
        if not Audit.objects.of(workspace).filter(name=document.name).exists():
            files = {name: (path.parent / name).read_bytes() for name in document.file_names().values()}
            audit = import_audit(workspace, document.as_data(), files)
            runs.append(run_audit(audit))
            if audit.retrofit is not None:
                runs.append(search_retrofits(audit))
    return runs


def create_examples(workspace: Workspace, user: User) -> None:
    """For the demo: the examples with their results.

    Searches, for retrofits or for levels, are left to the workers, so that start-up is quick.
    """
    earlier = context.actor.set(user.username)
    try:
        for run in start_examples(workspace):
            if run.kind == Run.Kind.AUDIT and not run.parsed_document.station.storage:
                compute_run(run.pk)
    finally:
        context.actor.reset(earlier)
