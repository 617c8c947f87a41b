# An invented station. Its data are synthetic, from scripts/example_data.py.
format: pumpaudit/1
name: "Example: Riverside water booster"
description: >-
  An invented booster station that is throttled today. It shows a year of hourly flow, a time-of-use tariff,
  site tests at reduced speed and a retrofit search.
pumps:
  Example split-case pump 400-55:
    description: An invented pump.
    rated_speed_rpm: 1480
    curve:
      flow_m3h: [0, 150, 300, 400, 500, 560]
      head_m: [68, 66.2, 60.7, 55, 47.7, 42.5]
      efficiency_pct: [0, 50, 76.9, 82, 76.9, 68.9]
    limits: {min_flow_m3h: 80, min_speed: 0.6}
    tests:
      speed_rpm: [1330, 1260, 1180, 1110]
      flow_m3h: [365, 300, 330, 240]
      head_m: [44.2, 41.8, 34.5, 33.5]
      shaft_power_kw: [53.6, 42.4, 38.0, 28.0]
  Example night pump 200-42:
    description: An invented pump.
    rated_speed_rpm: 1480
    curve:
      flow_m3h: [0, 80, 140, 200, 250, 290]
      head_m: [52, 50.4, 47.1, 42, 36.4, 31]
      efficiency_pct: [0, 50.6, 71.9, 79, 74.1, 63]
station:
  system: {static_head_m: 32, point: {flow_m3h: 800, head_m: 48}}
  units:
    - {name: P1, pump: Example split-case pump 400-55, motor: {efficiency_pct: 94.5, rated_power_kw: 110}}
    - {name: P2, pump: Example split-case pump 400-55, motor: {efficiency_pct: 94.5, rated_power_kw: 110}}
    - {name: P3, pump: Example split-case pump 400-55, motor: {efficiency_pct: 94.5, rated_power_kw: 110}, standby: true}
demand: {file: booster_flow.csv}
tariff:
  currency: EUR
  price_per_kwh: 0.09
  periods:
    - {days: weekdays, from_hour: 7, to_hour: 22, price_per_kwh: 0.16}
  co2_kg_per_kwh: 0.3
scenarios:
  - {name: Throttling, control: throttle}
  - {name: A drive on P1, control: optimal, drives: [P1], investment: 19000}
  - {name: Drives on P1 and P2, control: optimal, drives: [P1, P2], investment: 38000}
retrofit:
  drive: {fixed: 5800, per_kw: 120}
  pumps:
    - {pump: Example night pump 200-42, price: 26000}
report: {client: An example utility}
