"""Logs of made-up stations whose truth is known, from closed forms and with no use of the engine.

Every unit is pump T, H = h·(50x² − 0.001Q²) and η = 0.016q − 0.00008q² with q = Q/x. A worn one has a head factor h,
and draws a new one's power at the same flow and speed over its `wear`.
"""

from dataclasses import dataclass, field

import numpy as np

from intake.document import parse_document
from study.audit import compute_audit
from study.logs.findings import FAULT_CODES
from study.study import Study
from tests.documents import pump_t

MOTOR, DRIVE = 0.9, 0.97
TOTAL_FLOW, TOTAL_POWER = {"total_flow": "Flow (m3/h)"}, {"total_power": "Power (kW)"}
TOTALS = {"logged": (), **TOTAL_FLOW, **TOTAL_POWER}


def shaft_power(flow, speed):
    rated = flow / speed
    return 9.80665 / 3600 * speed**3 * (50 - 0.001 * rated**2) / (0.016 - 0.00008 * rated)


@dataclass
class MadeUpLog:
    """`control` is speed, throttle, cycle or series. Each row is the mean of `substeps` states of the station."""

    control: str = "speed"
    wear: tuple = (0.95, 0.88, 0.8)
    heads: tuple = (1.0, 1.0, 1.0)
    static_head: float = 22.0
    resistance: float = 2e-4
    level_swing: float = 1.0
    rows: int = 600
    minutes: int = 15
    substeps: int = 1
    noise: float = 0.005
    rotate: bool = True
    seed: int = 1
    columns: dict = field(init=False)

    def __post_init__(self):
        self.names = [chr(ord("A") + each) for each in range(len(self.wear))]
        self._random = np.random.default_rng(self.seed)
        hours = np.arange(self.rows * self.substeps) * self.minutes / 60 / self.substeps
        level = self.level_swing * (1 + np.sin(hours / 2.3))
        load = 0.5 + 0.4 * np.sin(2 * np.pi * hours / 24) + 0.1 * np.sin(hours / 1.7)
        flows, speeds, pump_head, needed = getattr(self, f"_{self.control}")(hours, load, level)
        on = speeds > 0
        losses = np.array(self.wear)[:, None] * MOTOR * (DRIVE if self.has_drives else 1)
        powers = on * shaft_power(flows, np.where(on, speeds, 1)) / losses
        total = flows.max(axis=0) if self.control == "series" else flows.sum(axis=0)
        self.energy_kwh, self.volume_m3 = (each.sum() * hours[1] for each in (powers, total))
        self.throttled_kwh = (9.80665 / 3600 * total * (pump_head - needed)).sum() * hours[1]
        self.columns = {"Level (m)": self._logged(level, 0), "Flow (m3/h)": self._logged(total)}
        self.columns |= {"Head (m)": self._logged(pump_head), "Main (m)": self._logged(needed)}
        self.columns["Power (kW)"] = self._logged(powers.sum(axis=0))
        for name, flow, power, speed in zip(self.names, flows, powers, speeds, strict=True):
            self.columns |= {f"Flow {name} (m3/h)": self._logged(flow), f"Power {name} (kW)": self._logged(power)}
            self.columns[f"Frequency {name} (Hz)"] = self._logged(50 * speed, 0.1)

    @property
    def has_drives(self):
        return self.control in {"speed", "series"}

    def _logged(self, values, noise_share=1.0):
        means = values.reshape(self.rows, self.substeps).mean(axis=1)
        return means * (1 + noise_share * self.noise * self._random.standard_normal(self.rows))

    def _running(self, hours, count):
        """The lead unit changes every 19 hours."""
        turn = (np.arange(len(self.wear))[:, None] + self.rotate * (hours // 19)) % len(self.wear)
        return turn < count

    def _speed(self, hours, load, level):
        flow = 50 + 170 * load
        on, head = self._running(hours, np.ceil(flow / 85)), self.static_head - level + self.resistance * flow**2
        flows = on * flow / on.sum(axis=0)
        return flows, on * np.sqrt((head / np.array(self.heads)[:, None] + 0.001 * flows**2) / 50), head, head

    def _throttle(self, hours, load, level):
        flow = 40 + 180 * load
        on = self._running(hours, np.ceil(flow / 120))
        each = flow / on.sum(axis=0)
        return on * each, on * 1.0, 50 - 0.001 * each**2, self.static_head - level + self.resistance * flow**2

    def _cycle(self, hours, load, level):
        count = np.floor(2 * load + (hours / 2.9) % 1).clip(0, 2)
        on = self._running(hours, count)
        each = np.sqrt((50 - self.static_head + level) / (0.001 + self.resistance * count**2))
        head = self.static_head - level + self.resistance * (count * each) ** 2
        return on * each, on * 1.0, head, head

    def _series(self, hours, load, level):
        flow = 60 + 55 * load
        head = self.static_head - level + self.resistance * flow**2
        on = self._running(hours, np.ceil(head / (48 - 0.001 * flow**2)))
        each = head / on.sum(axis=0) / np.array(self.heads)[:, None]
        return on * flow, on * np.sqrt((each + 0.001 * flow**2) / 50), head, head

    def csv(self):
        times = np.datetime64("2024-03-01T00:00") + np.arange(self.rows) * np.timedelta64(self.minutes, "m")
        lines = [",".join(["Time", *self.columns])]
        for time, row in zip(times, np.array(list(self.columns.values())).T, strict=True):
            lines.append(",".join([str(time), *("" if np.isnan(each) else f"{each:.4f}" for each in row)]))
        return "\n".join(lines).encode()

    def document(self, logged=("flow", "power", "frequency"), point=False, scenarios=None, **log):
        """`logged` names each unit's columns; `log` adds keys to the log block."""
        headers = {"flow": "Flow {} (m3/h)", "power": "Power {} (kW)", "frequency": "Frequency {} (Hz)"}
        units = {name: {key: headers[key].format(name) for key in logged} for name in self.names if logged}
        system = {"static_head_m": self.static_head}
        if point:
            system["point"] = {"flow_m3h": 100, "head_m": self.static_head + self.resistance * 1e4}
        equipment = {"pump": "T", "motor": {"efficiency_pct": 100 * MOTOR}, "drive": {"efficiency_pct": 100 * DRIVE}}
        baseline = {"name": "logged", "control": "as-logged", "drives": self.names if self.has_drives else []}
        return {
            "format": "pumpaudit/1",
            "name": "Made-up log",
            "fluid": {"density_kg_m3": 1000},
            "pumps": {"T": pump_t()},
            "station": {
                "system": system,
                "units": [{"name": name} | equipment for name in self.names],
                "arrangement": "series" if self.control == "series" else "parallel",
            },
            "log": {"file": "log.csv", "time": "Time", "suction_level": "Level (m)", "units": units} | log,
            "tariff": {"currency": "EUR", "price_per_kwh": 0.1},
            "scenarios": [baseline, *(scenarios or [])],
        }

    def audit(self, document=None, **options):
        return compute_audit(parse_document(document or self.document(**options)), lambda name: self.csv())

    def study(self, document=None, **options):
        return Study.of(parse_document(document or self.document(**options)), lambda name: self.csv())


def by_name(result):
    return sorted(result.unit_calibrations, key=lambda unit: unit.name)


def wear_of(result):
    return [unit.wear_factor for unit in by_name(result)]


def spoil(log, names, rows, value=None):
    """Overwrite these rows of the columns whose names start so: with a value, or else with the first of them."""
    for name, values in log.columns.items():
        if name.startswith(names):
            values[rows] = values[rows][0] if value is None else value


def findings(study):
    return {each.code: each for each in study.log.data_quality.findings if each.code in FAULT_CODES}
