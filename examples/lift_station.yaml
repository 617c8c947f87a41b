# An invented station. Its log is synthetic, from scripts/example_data.py.
format: pumpaudit/1
name: "Example: Mill Lane sewage lift station"
description: >-
  An invented lift station whose three pumps have drives already. Ten days of its log calibrate each unit,
  show which one is worn, and check the model against the meter.
pumps:
  Example sewage pump 900-22:
    description: An invented pump.
    rated_speed_rpm: 985
    curve:
      flow_m3h: [0, 300, 600, 900, 1200, 1350]
      head_m: [31, 30, 27, 22, 15, 10.75]
      efficiency_pct: [0, 44.4, 71.1, 80, 71.1, 60]
    limits: {min_flow_m3h: 200, min_speed: 0.6}
station:
  # The lift from the floor of the wet well. The logged level lowers it row by row.
  system: {static_head_m: 16, point: {flow_m3h: 2400, head_m: 22}}
  units:
    - {name: P1, pump: Example sewage pump 900-22, motor: {efficiency_pct: 94}, drive: {efficiency_pct: 97}}
    - {name: P2, pump: Example sewage pump 900-22, motor: {efficiency_pct: 94}, drive: {efficiency_pct: 97}}
    - {name: P3, pump: Example sewage pump 900-22, motor: {efficiency_pct: 94}, drive: {efficiency_pct: 97}}
log:
  file: lift_station_log.csv
  time: Time
  rated_frequency_hz: 50
  suction_level: Wet well level (m)
  units:
    P1: {flow: P1 flow (m3/h), power: P1 power (kW), frequency: P1 frequency (Hz)}
    P2: {flow: P2 flow (m3/h), power: P2 power (kW), frequency: P2 frequency (Hz)}
    P3: {flow: P3 flow (m3/h), power: P3 power (kW), frequency: P3 frequency (Hz)}
  calibrate_until: 2025-04-14
tariff: {currency: EUR, price_per_kwh: 0.14, co2_kg_per_kwh: 0.3}
scenarios:
  - {name: As operated, control: as-logged, drives: [P1, P2, P3]}
  - {name: Best dispatch, control: optimal, drives: [P1, P2, P3], investment: 4000}
  - name: Best dispatch, P2 overhauled
    control: optimal
    drives: [P1, P2, P3]
    changes: {P2: {wear_factor: 1}}
    investment: 13000
report: {client: An example utility}
