"""The low-flow page: a calculator that stores nothing."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import WorkspaceRequest, requires
from accounts.forms import add_problems
from accounts.models import Role
from intake.document.low_flow import LowFlowSpec
from modeling.messages import InputError
from pumps.forms.fields import points_text
from pumps.forms.low_flow import COLUMNS, LowFlowForm
from pumps.library.low_flow_rig import KPA_PER_M, rig_readings
from reporting.charts import page_chart
from reporting.pump_charts.low_flow import head_lines_chart, torque_chart
from study.pumps.low_flow import study_low_flow
from study.result.low_flow import LowFlowResult


@requires(Role.VIEWER, to_change=Role.VIEWER)
def low_flow(request: WorkspaceRequest) -> HttpResponse:
    """Until readings are sent, it shows the published ones."""
    result: LowFlowResult | None = None
    if request.method == "POST":
        form = LowFlowForm(request.POST)
        try:
            result = study_low_flow(form.spec()) if form.is_valid() else None
        except InputError as error:
            add_problems(form, error, form.PATHS)
    else:
        rig = rig_readings()
        form = LowFlowForm(initial={"points": points_text([rig[key] for key in COLUMNS]), "kpa_per_m": KPA_PER_M})
        result = study_low_flow(LowFlowSpec.parse(rig | {"kpa_per_m": KPA_PER_M}))
    context: dict[str, Any] = {"form": form, "result": result}
    if result:
        charts = head_lines_chart(result, request.locale), torque_chart(result, request.locale)
        context["charts"] = [page_chart(chart, request.locale) for chart in charts]
    return render(request, "pumps/low_flow.html", context)
