"""Where the electrical energy ends up."""

from collections.abc import Iterator

from languages.figures import TOTAL_DIGITS
from modeling.messages import gettext_noop, message
from reporting.blocks import Block
from reporting.charts import Branch, Sankey, Style
from reporting.scope import Scope
from reporting.tables import Column
from study.result import ScenarioResult

# Not the scenarios' colours: useful work is green, and losses are warm.
_PARTS = {
    "useful_kwh": (gettext_noop("Useful work"), Style("#17693f")),
    "control_kwh": (gettext_noop("Control losses"), Style("#b0261d")),
    "pump_kwh": (gettext_noop("Pump losses"), Style("#c9822b")),
    "motor_kwh": (gettext_noop("Motor losses"), Style("#a08a5b")),
    "drive_kwh": (gettext_noop("Drive losses"), Style("#6e5a50")),
    "transmission_kwh": (gettext_noop("Transmission losses"), Style("#8a4a6b")),
    "pipes_kwh": (gettext_noop("Units' own pipes"), Style("#d4643c")),
}
_ONLY_WHERE_LOST = ("transmission_kwh", "pipes_kwh")
# A smaller share of the energy is the solver's tolerance, and no loss.
_SMALLEST_SHARE = 1e-5
_THINNEST_BRANCH = 5e-4


def blocks(scope: Scope) -> Iterator[Block]:
    _ = scope.locale.gettext
    yield from (_sankey(scope, each) for each in scope.leading(2) if each.energy_kwh > 0)
    scenarios = scope.result.scenarios
    keys = [key for key in _PARTS if key not in _ONLY_WHERE_LOST or any(_part_kwh(each, key) for each in scenarios)]
    labels = [_PARTS[key][0] for key in keys] + [gettext_noop("Total energy")]
    yield scope.scenario_table(
        _("Energy balance over the period"),
        [Column(_(label), "kwh", digits=TOTAL_DIGITS, total=scope.baseline.energy_kwh) for label in labels],
        ((each, [*(_part_kwh(each, key) for key in keys), each.energy_kwh]) for each in scenarios),
        _(
            "Useful work lifts the delivered flow to the head that the system needs. Control losses are what is "
            "throttled, bypassed, or spent on friction by pumping faster than needed."
        ),
    )


def _part_kwh(scenario: ScenarioResult, key: str) -> float:
    kwh: float = getattr(scenario.losses, key)
    return kwh if abs(kwh) > _SMALLEST_SHARE * scenario.energy_kwh else 0.0


def _sankey(scope: Scope, scenario: ScenarioResult) -> Sankey:
    locale = scope.locale

    def energy(kwh: float) -> str:
        return str(scope.figures.amount("kwh", kwh, digits=TOTAL_DIGITS))

    def share(kwh: float) -> str:
        return locale.quantity("pct", 100 * kwh / scenario.energy_kwh, decimals=1)

    branches = [
        Branch(f"{locale.gettext(label)}\n{energy(kwh)} · {share(kwh)}", kwh, style)
        for key, (label, style) in _PARTS.items()
        if (kwh := getattr(scenario.losses, key)) > _THINNEST_BRANCH * scenario.energy_kwh
    ]
    title = scope.say(message("Energy flow: {scenario}", scenario=scope.name(scenario)))
    source = locale.gettext("Electricity")
    return Sankey(title, f"{source}\n{energy(scenario.energy_kwh)}", branches, key=f"losses/{scenario.name}")
