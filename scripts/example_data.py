"""Write the synthetic data files of examples/. Run it from the top of the checkout.

The log comes from closed formulas and not from the engine, so the wear that an audit finds in it can be checked.
"""

from pathlib import Path

import numpy as np

EXAMPLES = Path("examples")
# Demand at each even hour, as a share of the day's mean.
DAY_SHAPE = [0.5, 0.42, 0.5, 1.0, 1.4, 1.2, 1.15, 1.05, 1.1, 1.35, 1.3, 0.85]
LIFT_STATION_WEAR = (0.98, 0.86, 0.95)


def daily_pattern(hours: np.ndarray) -> np.ndarray:
    return np.interp(hours, np.arange(0, 24, 2), DAY_SHAPE, period=24)


def write(name: str, start: str, step_minutes: int, columns: dict[str, np.ndarray]) -> None:
    rows = np.column_stack(list(columns.values()))
    times = np.datetime64(start, "m") + step_minutes * np.arange(len(rows))
    lines = [",".join(["Time", *columns])]
    for time, row in zip(times, rows, strict=True):
        lines.append(",".join([str(time).replace("T", " "), *(f"{value:g}" for value in row)]))
    (EXAMPLES / name).write_text("\n".join(lines) + "\n", encoding="utf-8")


def booster_flow(random: np.random.Generator) -> None:
    hours = np.arange(8760)
    season = 1 - 0.14 * np.cos(2 * np.pi * (hours / 8760 - 0.04))
    weather = np.repeat(random.normal(1, 0.025, 365), 24)
    flow = 470 * daily_pattern(hours) * season * weather * random.normal(1, 0.02, hours.size)
    write("booster_flow.csv", "2025-01-01", 60, {"Flow (m3/h)": flow.round()})


def lift_station_log(random: np.random.Generator) -> None:
    """H = 31x² − Q²/90,000 and η = 0.8q(2 − q), q = Q/(900x), slowed after Sarbu and Borza. The lead pump rotates."""
    hours = np.arange(0, 240, 0.25)
    rain = sum(700 * np.exp(-(((hours - peak) / 5) ** 2)) for peak in (85, 205))
    total = (1050 * daily_pattern(hours) + rain) * random.normal(1, 0.015, hours.size)
    level = 2 + total / 3000 + 0.15 * np.sin(hours / 3)
    head = 16 - level + 6 * (total / 2400) ** 2
    # Today's controller starts another pump too early.
    count = np.searchsorted([600, 1200], total) + 1
    flow = total / count
    speed = np.sqrt((head + flow**2 / 90_000) / 31)
    share = flow / speed / 900
    efficiency = 1 - (1 - 0.8 * share * (2 - share)) * speed**-0.1
    power = 998.2 * 9.80665 * flow * head / 3.6e6 / (efficiency * 0.94 * 0.97)
    columns = {"Wet well level (m)": level.round(2)}
    for index, wear in enumerate(LIFT_STATION_WEAR):
        runs = (index - hours // 24) % 3 < count
        columns[f"P{index + 1} flow (m3/h)"] = (runs * flow * random.normal(1, 0.01, hours.size)).round()
        columns[f"P{index + 1} power (kW)"] = (runs * power / wear * random.normal(1, 0.01, hours.size)).round(1)
        columns[f"P{index + 1} frequency (Hz)"] = (runs * 50 * speed).round(1)
    write("lift_station_log.csv", "2025-04-07", 15, columns)


def tower_draw(random: np.random.Generator) -> None:
    hours = np.arange(8760)
    season = 1 - 0.16 * np.cos(2 * np.pi * (hours / 8760 - 0.05))
    weather = np.repeat(random.normal(1, 0.03, 365), 24)
    flow = 105 * daily_pattern(hours) * season * weather * random.normal(1, 0.03, hours.size)
    write("water_tower_draw.csv", "2025-01-01", 60, {"Flow (m3/h)": flow.round()})


if __name__ == "__main__":
    generator = np.random.default_rng(1)
    booster_flow(generator)
    lift_station_log(generator)
    tower_draw(generator)
