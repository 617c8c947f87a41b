# An invented station. Its data are synthetic, from scripts/example_data.py.
format: pumpaudit/1
name: "Example: Hillside water tower"
description: >-
  An invented station whose floats keep a water tower nearly full, whatever the hour. It shows a year on a
  time-of-use tariff, the levels that an operator could set today, and the cheapest schedule.
pumps:
  Example end-suction pump 150-52:
    description: An invented pump.
    rated_speed_rpm: 2950
    curve:
      flow_m3h: [0, 60, 110, 150, 190, 220]
      head_m: [66, 63.8, 58.5, 52, 43.5, 35.9]
      efficiency_pct: [0, 49.9, 72.5, 78, 72.5, 61]
    limits: {min_flow_m3h: 40}
station:
  system: {static_head_m: 41, point: {flow_m3h: 280, head_m: 49}}
  storage: {side: discharge, diameter_m: 15, min_level_m: 2, max_level_m: 8, start_level_m: 7}
  units:
    - {name: P1, pump: Example end-suction pump 150-52, motor: {efficiency_pct: 93.5, rated_power_kw: 37}}
    - {name: P2, pump: Example end-suction pump 150-52, motor: {efficiency_pct: 93.5, rated_power_kw: 37}}
demand: {file: water_tower_draw.csv}
tariff:
  currency: EUR
  price_per_kwh: 0.17
  periods:
    - {from_hour: 22, to_hour: 6, price_per_kwh: 0.09}
    - {from_hour: 17, to_hour: 20, price_per_kwh: 0.28}
  co2_kg_per_kwh: 0.3
scenarios:
  - name: Today's floats
    control: level
    levels: {P1: {start_m: 6.5, stop_m: 7.8}, P2: {start_m: 5.5, stop_m: 7.2}}
  - {name: Levels by tariff period, control: best-levels, rules: {max_starts_per_hour: 2}, investment: 1500}
  - {name: Hourly schedule, control: schedule, rules: {step_minutes: 60}, investment: 9000}
report: {client: An example utility}
