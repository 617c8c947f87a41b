"""The document's `log` into a calibrated station, its demand, and its `as-logged` running."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np

from intake.document import AuditDocument
from intake.document.files import LogSpec
from intake.document.scenarios import AS_LOGGED
from intake.log_file import load_log_file
from intake.quality import DataQuality
from modeling.controls.cycle import CYCLE
from modeling.logs.agreement import Agreement
from modeling.logs.as_logged import AsLogged
from modeling.logs.calibration import Calibrate, StationCalibration, calibrate_station, refitted
from modeling.logs.coverage import beyond_speeds, share_of_saving
from modeling.logs.faults.offsets import Offset
from modeling.logs.faults.screening import screen
from modeling.logs.inflow import evened_out
from modeling.logs.reading import is_logged
from modeling.logs.records import StationLog, UnitLog
from modeling.logs.replay import Replay, replay
from modeling.logs.rows import level_of, sample, tidied, training_rows
from modeling.messages import InputError, Message, Notice, message, within
from modeling.physics import Array, ratio
from modeling.simulation.outcome import Outcome
from modeling.stations.station import Station
from modeling.storage.logged import LoggedStorage
from study.builders.demand import ReadFile
from study.logs.alternatives import (
    drifted,
    head_lost_in_pumps,
    meter_out_of_scale,
    offsets_persist,
    other_heads,
    unseen_units,
)
from study.logs.findings import with_faults
from study.logs.storage import logged_storage, storage_levels
from study.survey.log_columns import WorkedOut, completed_log

# A saving is marked once more than this share of it arises beyond the logged speeds.
_EXTRAPOLATED_SHARE = 0.05
_MOST_OTHER_HEADS = 2


@dataclass(frozen=True, eq=False)
class LogAlternative:
    """The same log, with the same rows of demand, under another reading that the data allow.

    `input` is "drift", "valve", "friction", "lost_head", "unseen_units", "meter_scale", "meter_offset" or "storage".
    For an open question, `question` says what to find out, `answer` what this reading assumes, and `assumed` what the
    audit does. Any other alternative only widens the range.
    """

    input: str
    label: Message
    question: Message
    answer: Message
    log: "LogStudy"
    is_open_question: bool
    assumed: Message | None = None


@dataclass(frozen=True, eq=False)
class LogStudy:
    """The first `training_rows` of `readings` were fitted, and the rest judge the fit.

    A unit that ran only later is calibrated on those later rows. Then `blind_replay` is the log without that, by which
    the model is judged. `purchases` says whether the audit looks at an "overhaul" and at "drives". `storage`
    is what the log shows of the station's tank or well, where it has the level. It `follows_inflow` where the demand
    is each cycle's mean flow, and not each row's. `calibrate` fits the same station to corrected readings, and
    `offsets` are what the meters read at rest.
    """

    readings: StationLog
    training_rows: int
    calibration: StationCalibration
    replay: Replay
    data_quality: DataQuality
    blind_replay: Replay | None = None
    purchases: frozenset[str] = frozenset()
    storage: LoggedStorage | None = None
    worked_out: WorkedOut = WorkedOut()
    follows_inflow: bool = False
    calibrate: Calibrate | None = None
    offsets: Sequence[Offset] = ()

    @classmethod
    def of(cls, document: AuditDocument, spec: LogSpec, station: Station, read_file: ReadFile) -> Self:
        with within("log"):
            raw, quality = load_log_file(spec, read_file(spec.file), station.density)
        station = as_run_today(document, station, raw)
        raw, worked_out = completed_log(document, station, raw)
        screening = screen(station, tidied(raw))
        log, quality = screening.log, with_faults(quality, spec, screening)
        _require_head(document, station, log)
        levels, log = storage_levels(document, log)
        order = next((tuple(each.order) for each in document.scenarios if each.control == AS_LOGGED), ())

        def calibrate(readings: StationLog) -> StationCalibration:
            is_given = document.station.system is not None
            return calibrate_station(station, readings, training_rows(readings), order, system_is_given=is_given)

        with within("log"):
            rows, calibration = training_rows(log), calibrate(log)
        blind = replay(calibration, log)
        is_late = rows < len(log.hours) and (blind.as_logged.ran & ~calibration.calibrated).any()

        def completed(early: StationCalibration, readings: StationLog) -> StationCalibration:
            return refitted(early, sample(readings), ~early.calibrated) if is_late else early

        whole = completed(calibration, log)
        audited = blind if whole is calibration else replay(whole, log)
        storage = logged_storage(document, audited, levels)
        study = cls(log, rows, whole, audited, quality, blind, _purchases(document), storage, worked_out)
        study = replace(study, calibrate=lambda each: completed(calibrate(each), each), offsets=screening.offsets)
        return (_has_storage(document) and study._evened_out()) or study

    @property
    def judged(self) -> Replay:
        """The replay that knows nothing of the power in the rows left out."""
        return self.blind_replay or self.replay

    @property
    def as_logged(self) -> AsLogged:
        return self.replay.as_logged

    @cached_property
    def outcome(self) -> Outcome:
        return self.as_logged.outcome()

    @cached_property
    def station(self) -> Station:
        """For the other scenarios. A standby unit that the log shows running is on duty."""
        station, ran = self.calibration.cautious, self.as_logged.ran
        units = (
            replace(unit, on_drive=False, standby=unit.standby and not on)
            for unit, on in zip(station.units, ran, strict=True)
        )
        return replace(station, units=tuple(units))

    @cached_property
    def head_beyond_system(self) -> float:
        """What the log needed beyond the system curve and the levels [m], as a mean over the volume."""
        demand, levels = self.as_logged.demand, level_of(self.readings)[self.replay.told]
        assert demand.head_offset_m is not None
        return float(ratio((demand.head_offset_m + levels) @ (demand.flow_m3h * demand.hours), demand.volume_m3))

    @property
    def uncalibrated(self) -> list[str]:
        pairs = zip(self.station.units, self.calibration.calibrated, strict=True)
        return [unit.name for unit, calibrated in pairs if not calibrated]

    @property
    def throttled(self) -> bool:
        """Whether the needed head rests on the system curve as the user gave it."""
        return self.calibration.heads.throttled and self.calibration.heads.system == self.calibration.assumed.system

    @cached_property
    def agreement(self) -> Agreement | None:
        """Over the rows left out of the fit; None where they hold no metered energy."""
        return self.judge(self.judged.predicted_kw)

    def alternatives(self) -> Iterator[LogAlternative]:
        """Other readings of this log. A clean, fully measured log has none."""
        yield from self._alternatives

    @cached_property
    def _alternatives(self) -> list[LogAlternative]:
        readings = [
            *islice(other_heads(self.calibration, float(self.as_logged.need.flow.max())), _MOST_OTHER_HEADS),
            *(head_lost_in_pumps(self.calibration) if "overhaul" in self.purchases else ()),
            *unseen_units(self.calibration),
            *meter_out_of_scale(self.calibration),
            *(offsets_persist(self.offsets, self.readings, self.calibrate) if self.calibrate else ()),
            *drifted(self.calibration, self.readings),
        ]
        found = [
            LogAlternative(
                each.input,
                each.label,
                each.question,
                each.answer,
                self._under(each.calibration, each.log or self.readings),
                each.input != "drift",
                each.assumed,
            )
            for each in readings
        ]
        return [*self._with_storage(), *found]

    def _with_storage(self) -> Iterator[LogAlternative]:
        if "drives" in self.purchases and not self.follows_inflow and (log := self._evened_out()):
            question = message("Could the pumps run steadily, with a wet well or a tank to even out the flow?")
            answer = message("They could, and a drive follows the mean flow from one start to the next.")
            assumed = message("They could not, and the flow is needed just when it was logged.")
            yield LogAlternative("storage", message("Evening out the flow"), question, answer, log, True, assumed)

    def _evened_out(self) -> Self | None:
        """None where the station does not run on and off, or the logged level gives the inflow."""
        logged = self.as_logged
        if self.storage or not self.calibration.heads.on_and_off:
            return None
        if (inflow := evened_out(logged.demand, self.outcome.by_step(logged.shares.sum(axis=0)))) is None:
            return None
        evened = replace(self.replay, as_logged=replace(logged, demand=inflow))
        return replace(self, replay=evened, blind_replay=self.judged, follows_inflow=True)

    def _under(self, calibration: StationCalibration, readings: StationLog) -> "LogStudy":
        audited = replay(calibration, readings)
        other = replace(self, calibration=calibration, replay=audited, blind_replay=self.judged, follows_inflow=False)
        return (self.follows_inflow and other._evened_out()) or other

    def judge(self, predicted_kw: Array) -> Agreement | None:
        left_out = slice(self.training_rows, None)
        return Agreement.of(predicted_kw[left_out], self.replay.metered_kw[left_out], self.readings.hours[left_out])

    def extrapolation(self, outcome: Outcome) -> Notice | None:
        """A warning where the outcome's saving rests on speeds that the log never reached."""
        beyond, farthest = beyond_speeds(self.outcome, outcome)
        if not farthest or (share := share_of_saving(self.outcome, outcome, beyond)) <= _EXTRAPOLATED_SHARE:
            return None
        units = [
            message("{name} at {speed_pct}", name=name, speed_pct=round(100 * speed))
            for name, speed in farthest.items()
        ]
        text = message(
            "The saving is extrapolated: {share_pct} of the difference from the log arises at speeds that the log "
            "never reached ({units}). Run a trial at those speeds before you rely on it.",
            share_pct=round(100 * share),
            units=units,
        )
        return Notice("extrapolated", text, decisive=True)


def as_run_today(document: AuditDocument, station: Station, log: StationLog) -> Station:
    """With the drives that the `as-logged` scenarios name, or else those whose frequency is logged."""
    logged = [scenario for scenario in document.scenarios if scenario.control == AS_LOGGED]
    drives = {name for scenario in logged for name in scenario.drives}
    if not logged:
        drives = {name for name, unit in log.units.items() if unit.speed is not None}
    units = [replace(unit, on_drive=unit.name in drives) for unit in station.units]
    return replace(station, units=tuple(units))


def _has_storage(document: AuditDocument) -> bool:
    """Whoever tries running on and off has said that the flow need not come just when it did."""
    is_given = document.station.given("storage_m3", "storage")
    return bool(is_given) or any(each.control == CYCLE.name for each in document.scenarios)


def _purchases(document: AuditDocument) -> frozenset[str]:
    changes = [change for scenario in document.scenarios for change in scenario.changes.values()]
    searched = document.priced_measures
    looked_at = {
        "overhaul": "overhaul" in searched or any(change.wear_factor == 1 for change in changes),
        "drives": "drive" in searched or any(each.drives for each in document.scenarios if each.control != AS_LOGGED),
    }
    return frozenset(name for name, found in looked_at.items() if found)


def _require_head(document: AuditDocument, station: Station, log: StationLog) -> None:
    """A head follows from the curves only where every flow comes with its speed."""
    if document.station.system is not None or (log.head_m is not None and not np.isnan(log.head_m).all()):
        return
    logged = [log.units.get(unit.name, UnitLog()) for unit in station.units if is_logged(log, unit)]
    if not logged or any(each.flow_m3h is None or each.speed is None for each in logged):
        text = message("Give at least the static head, or name the log's column of head or pressure.")
        raise InputError("station.system", text, "required")
