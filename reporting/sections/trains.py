"""The units' drive trains and own pipes, and the pipes of the system."""

from collections.abc import Iterator, Sequence

from intake.document.pipes import MainSpec
from intake.document.station import AddedUnitSpec
from intake.document.trains import TrainKeys
from modeling.messages import Message, gettext_noop, message
from reporting.scope import Scope
from reporting.tables import Cell, Column, Table

_BELTS = {
    "v": gettext_noop("a V-belt"),
    "notched": gettext_noop("a notched V-belt"),
    "toothed": gettext_noop("a toothed belt"),
    "none": gettext_noop("no belt"),
}
_COUPLINGS = {
    "fluid": gettext_noop("a fluid coupling"),
    "eddy-current": gettext_noop("an eddy-current coupling"),
    "none": gettext_noop("no slip coupling"),
}


def train_words(keys: TrainKeys) -> Iterator[Message]:
    if keys.fixed_speed:
        yield message("{speed_pct} of the curve's speed with no drive", speed_pct=100 * keys.fixed_speed)
    if keys.belt:
        yield Message(_BELTS[keys.belt])
    if keys.transmission_pct:
        yield message("a transmission of {rated_pct}", rated_pct=keys.transmission_pct)
    if keys.coupling:
        yield Message(_COUPLINGS[keys.coupling.kind])
        if keys.coupling.fixed_loss_pct is not None and keys.coupling.kind != "none":
            yield message("a fixed loss of {loss_pct} in it", loss_pct=keys.coupling.fixed_loss_pct)
    if cable := keys.cable:
        yield message("{length_m} of {area_mm2} cable", length_m=cable.length_m, area_mm2=cable.area_mm2)
    if loss := keys.pipe_loss:
        yield message("{head_m} lost in its own pipes at {flow_m3h}", head_m=loss.head_m, flow_m3h=loss.flow_m3h)
    if (flow := keys.recirculation_m3h) is not None:
        yield message("recirculation up to {flow_m3h}", flow_m3h=flow) if flow else message("no recirculation")


def main_words(main: MainSpec) -> Iterator[Message]:
    if main.diameter_mm:
        yield message("a bore of {diameter_mm}", diameter_mm=main.diameter_mm)
    if main.roughness_mm is not None:
        yield message("a roughness of {roughness_mm}", roughness_mm=main.roughness_mm)
    if main.hazen_williams:
        yield message("a Hazen-Williams C of {factor}", factor=main.hazen_williams)


def trains_table(scope: Scope, units: Sequence[AddedUnitSpec]) -> Iterator[Table]:
    _ = scope.locale.gettext
    rows: list[list[Cell]] = [
        [unit.name, "; ".join(words)] for unit in units if (words := list(map(scope.say, train_words(unit))))
    ]
    if rows:
        yield Table(_("Drive trains and own pipes"), [Column(_("Pump unit")), Column(_("What it has"))], rows)


def pipes_table(scope: Scope) -> Iterator[Table]:
    _, system = scope.locale.gettext, scope.document.station.system
    if not (system and system.pipes):
        return
    columns = [
        Column(_("No.")),
        Column(_("Length"), "m"),
        Column(_("Bore"), "mm"),
        Column(_("Roughness"), "mm", digits=3),
        Column(_("Hazen-Williams C"), "", decimals=0),
        Column(_("Fittings, ΣK"), "", decimals=1),
    ]
    rows: list[list[Cell]] = [
        [
            str(number),
            pipe.length,
            1000 * pipe.diameter,
            None if pipe.hazen_williams else 1000 * pipe.roughness,
            pipe.hazen_williams,
            pipe.fittings_k or None,
        ]
        for number, pipe in enumerate(system.pipeline(scope.document.fluid).pipes, 1)
    ]
    note = _("The roughness is fitted to the system's measured point.") if system.point else ""
    yield Table(_("Pipes of the system"), columns, rows, note)
