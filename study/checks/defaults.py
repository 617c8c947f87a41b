"""What was taken for granted where the document is silent. A default that is also a doubt is listed in its own file."""

from collections.abc import Iterator

from intake.document import AuditDocument
from intake.document.demand import InlineDemand
from intake.document.pumps import PumpSpec
from modeling.messages import Message, Notice, message
from modeling.pumps.pump import DEFAULT_MIN_SPEED
from modeling.speed_models import DEFAULT_SPEED_MODEL
from study.checks.base import pumps_in_use
from study.study import Study


def assumptions(study: Study) -> Iterator[Notice]:
    document = study.document
    yield Notice("density", message("The liquid's density is {density_kg_m3}.", density_kg_m3=study.station.density))
    if document.fluid.density_kg_m3 and document.fluid.viscosity_cst is None:
        yield Notice("viscosity", message("With no viscosity given, the pumps' curves hold as they do on water."))
    offered = [each.pump for each in document.retrofit.pumps] if document.retrofit else []
    pumps = {name: document.pumps[name] for name in (*pumps_in_use(study), *offered)}
    yield from _flow_limits(pumps)
    if any(each.drives for each in document.scenarios) or (document.retrofit and document.retrofit.given("drive")):
        yield from _speeds(pumps)
    yield from _station(document)
    if isinstance(document.demand, InlineDemand):
        yield from _demand(document.demand)
    yield from _money(document)
    if document.log is None:
        spec = document.uncertainty
        text = message(
            "The inputs may be off by {head_pct} in head, {efficiency_pct} in efficiency, {static_pct} in static head "
            "and {flow_pct} in flow, unless tests or a nameplate say otherwise.",
            head_pct=spec.head_pct,
            efficiency_pct=spec.efficiency_pct,
            static_pct=spec.static_head_pct,
            flow_pct=spec.flow_pct,
        )
        yield Notice("tolerances", text)
    yield Notice("steady", message("Each step is steady. Starting, stopping and idle drives use no energy."))


def _flow_limits(pumps: dict[str, PumpSpec]) -> Iterator[Notice]:
    if names := [name for name, pump in pumps.items() if not pump.limits.given("max_flow_m3h", "max_flow_parabola")]:
        text = message(
            "With no most flow given for {pumps}, it is the curve's last point, or 1.5 times the best flow where "
            "the points end before 1.3 times.",
            pumps=names,
        )
        yield Notice("max_flow", text)
    if names := [name for name, pump in pumps.items() if not pump.limits.given("min_flow_m3h", "min_flow_parabola")]:
        yield Notice("min_flow", message("With no least flow given for {pumps}, any low flow is allowed.", pumps=names))


def _speeds(pumps: dict[str, PumpSpec]) -> Iterator[Notice]:
    if names := [name for name, pump in pumps.items() if pump.speed_model is None]:
        model = Message(DEFAULT_SPEED_MODEL.label)
        text = message("With no speed model given for {pumps}, it is “{model}”.", pumps=names, model=model)
        yield Notice("speed_model", text)
    if names := [name for name, pump in pumps.items() if pump.limits.min_speed is None]:
        text = message(
            "With no lowest speed given for {pumps}, it is {speed_pct} of rated speed.",
            pumps=names,
            speed_pct=100 * DEFAULT_MIN_SPEED,
        )
        yield Notice("min_speed", text)
    if names := [name for name, pump in pumps.items() if pump.limits.max_speed is None]:
        text = message("With no highest speed given for {pumps}, it is the rated speed.", pumps=names)
        yield Notice("max_speed", text)
    if names := [name for name, pump in pumps.items() if "stages" not in pump.model_fields_set]:
        yield Notice("stages", message("With no number of stages given for {pumps}, it is one.", pumps=names))


def _station(document: AuditDocument) -> Iterator[Notice]:
    station = document.station
    if len(station.units) > 1 and "arrangement" not in station.model_fields_set:
        yield Notice("arrangement", message("With no arrangement given, the units work in parallel."))
    untested = [unit for unit in station.units if not (document.pumps[unit.pump].series or unit.tests or document.log)]
    if names := [unit.name for unit in untested if not {"wear_factor", "head_factor"} & unit.model_fields_set]:
        text = message("With no wear, test or log given for {units}, the data sheet holds as when new.", units=names)
        yield Notice("wear", text)


def _demand(demand: InlineDemand) -> Iterator[Notice]:
    if demand.range:
        yield Notice("uniform_demand", message("Every flow between the least and the most is equally frequent."))
    if demand.typical_days:
        text = message("The typical days repeat over a year of 365 days. On a day that none covers, nothing runs.")
        yield Notice("typical_days", text)


def _money(document: AuditDocument) -> Iterator[Notice]:
    text = message(
        "Money is discounted at {discount_pct} a year to year {years}, and the price grows by {growth_pct} a year.",
        discount_pct=document.economics.discount_rate_pct,
        years=document.economics.lifetime_years,
        growth_pct=document.economics.price_growth_pct,
    )
    yield Notice("money", text)
    if (
        not {"demand_charge_per_kw_month", "demand_charges", "fixed_charge_per_month"}
        & document.tariff.model_fields_set
    ):
        yield Notice("demand_charge", message("With no demand charge given, only energy is paid for."))
    measures = document.scenarios[1:]
    if names := [each.name for each in measures if "investment" not in each.model_fields_set]:
        yield Notice("investment", message("With no investment given for {scenarios}, it is zero.", scenarios=names))
    if names := [each.name for each in measures if "yearly_upkeep" not in each.model_fields_set]:
        yield Notice("upkeep", message("With no yearly upkeep given for {scenarios}, it is zero.", scenarios=names))
    if document.retrofit and "restaging_price" not in document.retrofit.model_fields_set:
        yield Notice("restaging_price", message("With no price given for other staging, it costs nothing."))
