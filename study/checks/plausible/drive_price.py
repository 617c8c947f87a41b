"""A new drive for nothing, or for far less than any drive costs."""

from collections.abc import Iterator

from intake.document.scenarios import ScenarioSpec
from languages.figures import significant
from modeling.messages import Notice, message
from modeling.retrofit.offer import motor_size
from modeling.stations.motor import Motor
from study.checks.base import Answer, Doubt, drives_today
from study.checks.plausible.currencies import USUAL_EURO_PER_KWH, per_euro
from study.result import ScenarioResult
from study.study import Study

# A modest installed price in euros, for each drive and each kW, and the share of it that no drive is sold for.
_FIXED, _PER_KW = 500.0, 80.0
_LEAST_SHARE = 0.1


def doubts(study: Study) -> Iterator[Doubt]:
    def priced(spec: ScenarioSpec) -> ScenarioSpec:
        usual = _usual_price(study, spec)
        return spec.model_copy(update={"investment": spec.investment + usual}) if usual else spec

    yield Doubt(
        "drive_price",
        message("Price of the drive"),
        message("Get a quotation for the drive with its installation, and enter it as the investment."),
        message("The drive costs next to nothing"),
        [Answer(message("The drive has a usual price for its size"), priced=priced)],
        in_range=False,
    )


def warnings(study: Study, spec: ScenarioSpec, result: ScenarioResult) -> Iterator[Notice]:
    if usual := _usual_price(study, spec):
        text = message(
            "An investment of {investment} {currency} is too little for a new drive on {units}: about {usual} "
            "{currency} is usual. Enter the installed price, or name the drive in the baseline if it is there already.",
            investment=result.investment,
            usual=usual,
            currency=study.document.tariff.currency or "¤",
            units=_new_drives(study, spec),
        )
        # Where no investment is entered at all, the recommendation itself says so.
        is_entered = "investment" in spec.model_fields_set or spec not in study.document.scenarios
        yield Notice("implausible_investment", text, decisive=is_entered and result.npv > 0)


def _new_drives(study: Study, spec: ScenarioSpec) -> list[str]:
    return [name for name in spec.drives if name not in drives_today(study)]


def _usual_price(study: Study, spec: ScenarioSpec) -> float | None:
    """What the scenario's new drives would cost; None where its own investment can be believed."""
    if not (names := _new_drives(study, spec)):
        return None
    station = study.builder.scenario_station(study.station, spec)
    # A rated power that was mistyped must not make the price look wrong too.
    sizes = [motor_size(unit.pump, Motor(), station.density) for unit in station.units if unit.name in names]
    euros = sum(_FIXED + _PER_KW * size for size in sizes)
    investment, rate = (
        spec.investment - study.document.scenarios[0].investment,
        per_euro(study.document.tariff.currency),
    )
    if investment > _LEAST_SHARE * euros * (rate or 0.0):
        return None
    return significant(euros * (rate or abs(study.billing.mean_price) / USUAL_EURO_PER_KWH), 2)
