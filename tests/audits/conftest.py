import pytest

from audits.importing import import_audit
from audits.jobs.execution import compute_run
from audits.models import Run
from audits.running import run_audit
from tests.audits.run_documents import case


@pytest.fixture
def audit(workspace):
    """The worked case `single_sarbu_borza`, stored."""
    return import_audit(workspace, case("single_sarbu_borza"), {})


@pytest.fixture
def finish():
    def finished(run_or_audit):
        run = run_or_audit if isinstance(run_or_audit, Run) else run_audit(run_or_audit)
        compute_run(run.pk)
        return Run.objects.get(pk=run.pk)

    return finished
