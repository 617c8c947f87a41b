"""Starting an audit's runs."""

from audits.jobs.submission import start_run
from audits.models import Audit, Run
from modeling.messages import InputError, message


def run_audit(audit: Audit) -> Run:
    """Compute the scenarios alone, which is quick."""
    return _start(audit, with_retrofit=False)


def search_retrofits(audit: Audit) -> Run:
    """Compute the scenarios, and search for what is worth buying."""
    if audit.retrofit is None:
        raise InputError("retrofit", message("Give the prices of the measures to try."), "required")
    return _start(audit, with_retrofit=True)


def _start(audit: Audit, with_retrofit: bool) -> Run:
    try:
        return start_run(audit.workspace, audit.document(with_retrofit), audit)
    except InputError as error:
        if error.problems[0].code != "unknown_file":
            raise
    # Many batches of readings have come since the audit was loaded, as they may while a long portfolio starts.
    audit.refresh_from_db()
    return start_run(audit.workspace, audit.document(with_retrofit), audit)


def run_again(audit: Audit, earlier: Run | None) -> Run:
    """A run of the same kind as an earlier one, on today's inputs."""
    searched = earlier and earlier.kind == Run.Kind.RETROFIT_SEARCH and audit.retrofit is not None
    return search_retrofits(audit) if searched else run_audit(audit)
