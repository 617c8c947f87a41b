"""The ways in which the field spoils an audit's inputs, and the words by which a warning names each."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

from benchmarks.decisions.evidence import HEAD, STAGING, TIME, TOTAL_FLOW, TOTAL_POWER, Evidence, columns
from benchmarks.decisions.solver import UnworkableError, staging_flows, yearly_energy
from benchmarks.decisions.stations import Station


@dataclass(frozen=True)
class Spoiler:
    """`cause` is a pattern for a warning's code and text. Wear has no `spoil`, since it changes the station itself."""

    applies: Callable[[Station], bool]
    cause: str
    spoil: Callable[[Evidence, Station, Random], None] = lambda evidence, station, random: None


def worn(station: Station, names: tuple[str, ...]) -> Station:
    """With the wear that these spoilers name, lessened until the station still does its work."""
    if not {"lost_head", "extra_power"} & set(names):
        return station
    random, plant = station.random("wear"), station.plant
    draws = [(random.uniform(0.05, 0.15), random.uniform(0.06, 0.2)) for _ in plant.units]
    for extent in (1, 0.7, 0.5, 0.3, 0.15):
        units = tuple(
            replace(
                unit,
                head_left=1 - extent * head * ("lost_head" in names),
                power_factor=max(unit.power_factor, 1 + extent * power * ("extra_power" in names)),
            )
            for unit, (head, power) in zip(plant.units, draws, strict=True)
        )
        staging = staging_flows(units, plant.system, 0.97, plant.staging_flows) if plant.staging_flows else ()
        changed = replace(plant, units=units, staging_flows=staging)
        try:
            yearly_energy(changed, station.flows)
        except UnworkableError:
            continue
        return replace(station, plant=changed)
    return station


def _readings(evidence: Evidence) -> list[str]:
    return [name for name in evidence.rows[0] if name != TIME]


def _span(evidence: Evidence, random: Random, least: float, most: float) -> slice:
    length = round(len(evidence.rows) * random.uniform(least, most))
    start = random.randrange(1, len(evidence.rows) - length)
    return slice(start, start + length)


def _gauge_behind_valve(evidence: Evidence, station: Station, random: Random) -> None:
    for row, flow in zip(evidence.rows, station.flows, strict=True):
        row[HEAD] = station.plant.system.head(flow) * random.gauss(1, 0.005)


def _no_gauge(evidence: Evidence, station: Station, random: Random) -> None:
    evidence.document["log"].pop("head", None)
    for row in evidence.rows:
        row.pop(HEAD, None)


def _totals_only(evidence: Evidence, station: Station, random: Random) -> None:
    units = [columns(unit) for unit in station.plant.units]
    for position, row in enumerate(evidence.rows):
        flow, power = (sum(row[unit[quantity]] for unit in units) for quantity in ("flow", "power"))
        evidence.rows[position] = {TIME: row[TIME], TOTAL_FLOW: row.get(TOTAL_FLOW, flow), TOTAL_POWER: power}
    file = evidence.document["log"]["file"]
    evidence.document["log"] = {"file": file, "time": TIME, "total_flow": TOTAL_FLOW, "total_power": TOTAL_POWER}


def _offset(evidence: Evidence, station: Station, random: Random) -> None:
    """A flow meter's zero has drifted: it reads too much, also while the pump stands."""
    for name in _readings(evidence):
        if "flow" in name:
            offset = random.uniform(0.02, 0.08) * station.plant.units[0].pump.best_flow
            for row in evidence.rows:
                row[name] += offset * random.uniform(0.7, 1.3)


def _frozen(evidence: Evidence, station: Station, random: Random) -> None:
    """Every tag keeps its last value, or one does."""
    names = _readings(evidence)
    names = names if random.random() < 0.7 else [random.choice(names)]
    first, *rest = evidence.rows[_span(evidence, random, 0.15, 0.5)]
    for row in rest:
        row.update({name: first[name] for name in names})


def _codes(evidence: Evidence, station: Station, random: Random) -> None:
    code, names = random.choice((-9999, -999, 9999, 32767, 65535, "Bad", "#N/A")), _readings(evidence)
    names = random.sample(names, random.randint(1, min(3, len(names))))
    for row in [*evidence.rows[_span(evidence, random, 0.01, 0.1)], *random.sample(evidence.rows, 5)]:
        row.update(dict.fromkeys(names, code))


def _gaps(evidence: Evidence, station: Station, random: Random) -> None:
    name = random.choice(_readings(evidence))
    for row in evidence.rows[_span(evidence, random, 0.03, 0.15)]:
        row[name] = ""
    del evidence.rows[_span(evidence, random, 0.1, 0.3)]


def _few_points(evidence: Evidence, station: Station, random: Random) -> None:
    kept = random.choice(((0, 4, 5), (2, 4, 5), (3, 4, 5), (0, 2, 4)))
    for pump in evidence.document["pumps"].values():
        del pump["limits"]
        for key, values in pump["curve"].items():
            pump["curve"][key] = [values[at] for at in kept] if isinstance(values, list) else values


def _without(key: str) -> Callable[[Evidence, Station, Random], None]:
    def spoil(evidence: Evidence, station: Station, random: Random) -> None:
        for unit in evidence.document["station"]["units"]:
            del unit[key]

    return spoil


def _static_head_alone(evidence: Evidence, station: Station, random: Random) -> None:
    del evidence.document["station"]["system"]["point"]


def _unknown_staging(evidence: Evidence, station: Station, random: Random) -> None:
    """The auditor still knows the flows that a restaging proposes."""
    for scenario in evidence.document["scenarios"]:
        if scenario["name"] != "restaging":
            scenario.pop(STAGING, None)


def _always(station: Station) -> bool:
    return True


def _has_table(station: Station) -> bool:
    return station.source != "regimes"


def _has_log(station: Station) -> bool:
    return station.source == "log"


def _logged(kind: str) -> Callable[[Station], bool]:
    return lambda station: _has_log(station) and station.kind == kind


_WEAR = r"\bwear|\bworn|lost head|extra power|head_not_credited|implausible_calibration"
# In the order in which they are applied: the instruments, then the logger, then the papers.
SPOILERS = {
    "lost_head": Spoiler(_has_log, _WEAR),
    "extra_power": Spoiler(_has_log, _WEAR),
    "hourly_means": Spoiler(_logged("cycle"), r"averag|cycl|on and off"),
    "gauge_behind_valve": Spoiler(_logged("throttle"), r"valve|gauge", _gauge_behind_valve),
    "no_gauge": Spoiler(_has_log, r"valve|gauge|friction|no head", _no_gauge),
    "totals_only": Spoiler(_has_log, r"totals|running_inferred|friction", _totals_only),
    "offset": Spoiler(_has_table, r"offset|meter reads|above zero|flow_without_power", _offset),
    "frozen": Spoiler(_has_table, r"frozen|stuck|repeat", _frozen),
    "codes": Spoiler(_has_table, r"\bcodes?\b|_code|spike|outlier|unreadable", _codes),
    "gaps": Spoiler(_has_table, r"\bgaps?\b|blank|low_coverage|no reading", _gaps),
    "few_points": Spoiler(_always, r"(last|given|few|curve's|its) points?|beyond_", _few_points),
    "no_motor": Spoiler(_always, r"no_motor|no motor|motor's (loss|efficiency)", _without("motor")),
    "no_drive_data": Spoiler(_always, r"drive('s)? (loss|efficiency)|drive_loss", _without("drive")),
    "static_head_alone": Spoiler(_always, r"friction|valve|static head", _static_head_alone),
    "unknown_staging": Spoiler(lambda station: bool(station.plant.staging_flows), r"staging", _unknown_staging),
}


def drawn_spoilers(station: Station) -> tuple[str, ...]:
    """One for most stations, and a mix of two or three for the rest. Those that fit few stations weigh more."""
    random = station.random("spoilers")
    names = [name for name, spoiler in SPOILERS.items() if spoiler.applies(station)]
    weights = {"hourly_means": 12, "gauge_behind_valve": 8}
    chances = [weights.get(name, 1 if SPOILERS[name].applies is _always else 3) for name in names]
    drawn = random.choices(names, chances, k=random.choice((1, 1, 1, 2, 3)))
    return tuple(name for name in names if name in drawn)
