"""One scenario against the baseline."""

import numpy as np

from intake.document.demand import InlineDemand
from intake.document.scenarios import ScenarioSpec
from languages.notes import Note
from modeling.physics import hydraulic_power
from modeling.simulation.outcome import Outcome
from study.result import ScenarioResult
from study.result.scenarios import Losses, MonthResult
from study.study import Study
from study.summaries.bill_lines import bill_lines, ratchet_warnings
from study.summaries.demand import summarise_system
from study.summaries.regimes import summarise_regimes
from study.summaries.storage import summarise_storage
from study.summaries.storage_notices import storage_warnings
from study.summaries.units import summarise_units
from study.summaries.warnings import delivery_warnings, limit_warnings, start_warnings


def summarise_scenario(study: Study, spec: ScenarioSpec, outcome: Outcome, baseline: Outcome) -> ScenarioResult:
    """The ranges are left at the point estimate, and the staging is left out."""
    bill, saving = study.billing.bill(outcome), study.billing.saving(baseline, outcome)
    money, year = study.appraise(spec, saving), study.demand.year_factor
    operation, energy = outcome.operation, bill.energy_kwh
    losses = Losses(**{f"{kind}_kwh": outcome.total(power) for kind, power in operation.losses().items()})
    lifted = losses.useful_kwh / hydraulic_power(1, 100, operation.station.density)
    units = summarise_units(outcome)
    warnings = [*delivery_warnings(baseline, outcome, saving), *limit_warnings(units, study.demand.total_hours)]
    powers = outcome.by_step(operation.power), outcome.peak_by_step()
    warnings += ratchet_warnings(study.billing, *powers)
    warnings += storage_warnings(study, spec, outcome, baseline)
    warnings += [] if study.simulation(spec).is_logged else start_warnings(outcome)
    co2, demand = study.document.tariff.co2_kg_per_kwh, study.document.demand
    return ScenarioResult(
        name=spec.name,
        control=spec.control,
        energy_kwh=energy,
        cost=bill.cost,
        demand_charge_cost=bill.demand_charge,
        fixed_charge_cost=bill.fixed_charge,
        co2_kg=None if co2 is None else co2 * energy,
        peak_power_kw=outcome.peak_power_kw,
        hours=study.demand.total_hours,
        volume_m3=outcome.volume_m3,
        unmet_volume_m3=outcome.unmet_volume_m3,
        unmet_hours=outcome.unmet_hours,
        specific_energy_kwh_m3=_share(energy, outcome.volume_m3),
        kwh_per_m3_per_100m=_share(energy, lifted),
        wire_to_water_pct=_share(100 * losses.useful_kwh, energy),
        saving_kwh=saving.energy_kwh,
        saving_pct=_share(100 * saving.energy_kwh, baseline.energy_kwh) or 0.0,
        saving_cost=saving.cost,
        saving_range_kwh=(saving.energy_kwh, saving.energy_kwh),
        yearly_energy_kwh=energy * year,
        yearly_cost=bill.cost * year,
        yearly_saving_kwh=saving.energy_kwh * year,
        yearly_saving_cost=money.yearly_gain,
        yearly_saving_range_cost=(money.yearly_gain, money.yearly_gain),
        yearly_co2_saving_kg=None if co2 is None else co2 * saving.energy_kwh * year,
        investment=money.investment,
        payback_years=money.payback_years,
        payback_range_years=(money.payback_years, money.payback_years),
        discounted_payback_years=money.discounted_payback_years,
        npv=money.npv,
        irr_pct=None if (irr := money.irr) is None else 100 * irr,
        cash_flow=money.cash_flow.tolist(),
        discounted_cash_flow=money.discounted_cash_flow.tolist(),
        losses=losses,
        system=summarise_system(operation.station.system, outcome.regimes.demand),
        units=units,
        regimes=summarise_regimes(outcome, as_given=isinstance(demand, InlineDemand) and demand.regimes is not None),
        months=_months(study, outcome),
        bill=list(bill_lines(study.document.tariff, study.billing, *powers)),
        storage=summarise_storage(study, spec, outcome, baseline, saving.cost),
        warnings=[Note.of(warning) for warning in warnings],
    )


def _share(top: float, bottom: float) -> float | None:
    return top / bottom if bottom > 0 else None


def _months(study: Study, outcome: Outcome) -> list[MonthResult]:
    billing, hours = study.billing, study.demand.hours
    if billing.months is None:
        return []
    months, month_of_step = billing.months
    energy = outcome.by_step(outcome.operation.power) * hours
    totals = hours, outcome.delivered_by_step() * hours, energy, energy * billing.prices
    month_hours, volumes, energies, costs = (np.bincount(month_of_step, each, len(months)) for each in totals)
    peak_power, power = outcome.peak_by_step(), outcome.by_step(outcome.operation.power)
    charges = billing.demand_charges(peak_power, power) + billing.fixed_charges()
    return [
        MonthResult(
            month=str(months[month]) if study.document.is_dated else str(months[month])[-2:],
            hours=month_hours[month],
            volume_m3=volumes[month],
            energy_kwh=energies[month],
            cost=costs[month] + charges[month],
        )
        for month in np.flatnonzero(month_hours)
    ]
