"""How long each unit runs, and how long where it should not."""

from collections.abc import Iterator

from languages.figures import TOTAL_DIGITS
from modeling.messages import Message, gettext_noop
from reporting.blocks import Block, Paragraph
from reporting.scope import Scope
from reporting.tables import Column
from study.summaries.station_notices import UNCHECKED_TEXTS

_PRINTED_ROWS = 48
_LIMITS = {
    "outside_field_hours": gettext_noop("Outside the field"),
    "outside_preferred_hours": gettext_noop("Outside the preferred region"),
    "limited_time_hours": gettext_noop("In the limited-time zone"),
    "unstable_hours": gettext_noop("Left of the hump"),
    "saddle_hours": gettext_noop("On a saddle"),
    "dead_headed_hours": gettext_noop("Running with no flow"),
    "overloaded_hours": gettext_noop("Motor overload"),
    "low_npsh_hours": gettext_noop("Short of NPSH"),
    "beyond_data_hours": gettext_noop("Beyond the curve's points"),
}


def blocks(scope: Scope) -> Iterator[Block]:
    _, scenarios = scope.locale.gettext, scope.result.scenarios
    if not scope.complete:
        scenarios = scope.leading(max(2, _PRINTED_ROWS // len(scope.baseline.units)))
    units = [(scenario, unit) for scenario in scenarios for unit in scenario.units]
    columns = [
        Column(_("Pump unit")),
        Column(_("Running time"), "hours", counted=True),
        Column(_("Starts"), "", decimals=0),
        Column(_("Energy"), "kwh", digits=TOTAL_DIGITS),
        Column(_("Volume"), "m3", digits=TOTAL_DIGITS),
        Column(_("Peak shaft power"), "kw"),
    ]
    yield scope.scenario_table(
        _("Work of each unit over the period"),
        columns,
        (
            (
                each,
                [
                    scope.units(unit.name),
                    unit.running_hours,
                    unit.starts,
                    unit.energy_kwh,
                    unit.volume_m3,
                    unit.peak_shaft_power_kw,
                ],
            )
            for each, unit in units
        ),
        _("The spreadsheet has the other scenarios.") if len(scenarios) < len(scope.result.scenarios) else "",
    )
    breaches = [
        (each, [scope.units(unit.name), *hours])
        for each, unit in units
        if any(hours := [getattr(unit, key) or None for key in _LIMITS])
    ]
    yield scope.scenario_table(
        _("Hours outside the limits"),
        [columns[0], *(Column(_(label), "hours", counted=True) for label in _LIMITS.values())],
        breaches,
        _(
            "The preferred region is 70–120 % of the best-efficiency flow at the running speed. "
            "Units and limits that are not listed have no such hours."
        ),
    )
    if not breaches:
        yield Paragraph(_("Every unit stays inside its limits and its preferred region."))
    for limit, template in UNCHECKED_TEXTS.items():
        if names := dict.fromkeys(unit.name for each, unit in units if limit in unit.unchecked):
            yield Paragraph(scope.say(Message(template, {"units": scope.unit_list(list(names))})))
