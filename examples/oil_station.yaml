# An invented station.
format: pumpaudit/1
name: "Example: North Ridge oil station"
description: >-
  An invented trunk-line station with three pumps in series on crude oil. It shows the viscosity correction,
  a schedule of pumping regimes and a demand charge.
fluid: {density_kg_m3: 865, viscosity_cst: 30}
pumps:
  Example main-line pump 2500-230:
    description: An invented pump.
    rated_speed_rpm: 2980
    curve:
      flow_m3h: [0, 1000, 1750, 2500, 3000, 3300]
      head_m: [285, 276.2, 258.1, 230, 205.8, 189.2]
      efficiency_pct: [0, 55, 78.3, 86, 82.6, 77.2]
    limits: {min_flow_m3h: 800, min_speed: 0.5}
station:
  arrangement: series
  system: {static_head_m: 90, point: {flow_m3h: 2500, head_m: 640}}
  units:
    - {name: M1, pump: Example main-line pump 2500-230, motor: {efficiency_pct: 96.5}, drive: {efficiency_pct: 97}}
    - {name: M2, pump: Example main-line pump 2500-230, motor: {efficiency_pct: 96.5}, drive: {efficiency_pct: 97}}
    - {name: M3, pump: Example main-line pump 2500-230, motor: {efficiency_pct: 96.5}, drive: {efficiency_pct: 97}}
demand:
  regimes:
    flow_m3h: [0, 1550, 1850, 2200, 2450]
    hours: [360, 1400, 2600, 2800, 1600]
tariff: {currency: USD, price_per_kwh: 0.08, demand_charge_per_kw_month: 6, co2_kg_per_kwh: 0.45}
scenarios:
  - {name: Throttling, control: throttle}
  - {name: A drive on M1, control: optimal, drives: [M1], investment: 320000, yearly_upkeep: 6000}
  - {name: Drives on all three, control: speed, drives: [M1, M2, M3], investment: 960000, yearly_upkeep: 18000}
economics: {discount_rate_pct: 10, lifetime_years: 20}
report: {client: An example pipeline operator}
