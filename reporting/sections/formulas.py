"""The formulas that this audit used, with their sources."""

from collections.abc import Iterator

from modeling.controls import CONTROLS
from modeling.speed_models import SPEED_MODELS
from modeling.storage.controls import STORAGE_CONTROLS
from reporting.blocks import Block, Facts, Formula, Heading, Paragraph
from reporting.scope import Scope


def blocks(scope: Scope) -> Iterator[Block]:
    _ = scope.locale.gettext
    yield Paragraph(
        _(
            "Formulas are in metric units: flow Q in m³/h, head H in m, power N in kW, time t in h, density ρ in "
            "kg/m³, g = 9.80665 m/s². η is efficiency and x is speed as a share of rated speed. The index 0 marks a "
            "point of the curve at rated speed."
        )
    )
    yield Heading(_("The pump"))
    yield from _pump_formulas(scope)
    yield Heading(_("The station"))
    yield from _station_formulas(scope)
    used = dict.fromkeys(each.control for each in scope.result.scenarios)
    controls = (CONTROLS.get(name) or STORAGE_CONTROLS.get(name) for name in used)
    yield Facts([(_(control.label), _(control.description)) for control in controls if control])
    yield Heading(_("Energy and money"))
    yield from _period_formulas(scope)


def _pump_formulas(scope: Scope) -> Iterator[Formula]:
    _, pumps = scope.locale.gettext, scope.result.pumps
    yield Formula(_("Shaft power"), "N = ρ·g·Q·H / (3.6·10⁶·η)")
    if any(fit.method == "polynomial" for pump in pumps for fit in pump.fits):
        yield Formula(
            _("Curves at rated speed"),
            "H₀ = a₀ + a₁·Q₀ + a₂·Q₀² + …",
            _("Least squares, of the lowest degree that follows the points. Efficiency or power is fitted likewise."),
            _("Preger; Sedlukha"),
        )
    for name in dict.fromkeys(pump.speed_model["name"] for pump in pumps):
        model = SPEED_MODELS[name]
        yield Formula(f"{_('Speed model')}: {_(model.label)}", model.equation, source=_(model.source))
    if scope.document.fluid.viscosity_cst:
        yield Formula(
            _("Viscosity correction"),
            "B = 16.5·√ν·H^0.0625 / (Q^0.375·n^0.25);  C_Q = exp(−0.165·(lg B)^3.15);  "
            "C_H = 1 − (1 − C_Q)·(Q/Q_bep)^0.75;  C_η = B^(−0.0547·B^0.69)",
            _("B is taken at the best point on water, with ν in cSt, n in rpm and the head of one stage."),
            "ANSI/HI 9.6.7",
        )


def _station_formulas(scope: Scope) -> Iterator[Formula]:
    _, station = scope.locale.gettext, scope.document.station
    if scope.baseline.system and station.system and station.system.pipes:
        yield Formula(
            _("Head needed"),
            "H = H_s + Σ(λ·L/D + ΣK)·v²/2g",
            _("λ is by Colebrook's formula. A pipe with a Hazen-Williams C loses 10.667·L·(Q/C)^1.852 / D^4.871."),
        )
    elif scope.baseline.system:
        yield Formula(
            _("Head needed"),
            "H = H_s + S·Q" if station.system and station.system.rise == "linear" else "H = H_s + S·Q²",
            _("With a static head H_s, power does not fall with the cube of speed."),
            _("Pavlov and Kapanski"),
        )
    yield Formula(
        _("Units running together"),
        "H = Σ Hᵢ;  Qᵢ = Q" if station.arrangement == "series" else "Q = Σ Qᵢ;  Hᵢ = H",
        _("Staging starts the fewest units, in their order, that deliver the flow with none past its most flow."),
        _("Voitov and Yalovik (2022), a review of period-energy methods"),
    )
    yield Formula(
        _("Electrical power"),
        "N_e = N / (η_m·η_d·k)",
        _("η_m is the motor's efficiency, η_d the drive's where the scenario has one, and k the wear factor."),
    )
    if any(each.losses.transmission_kwh for each in scope.result.scenarios):
        yield Formula(
            _("Transmission losses"),
            "N_m = N / (η_t·x_c) + N_c;  ΔN = 3·I²·ϱ·L/A",
            _(
                "The motor gives N_m. η_t is the efficiency of a belt or gear, x_c the share of speed that a slip "
                "coupling passes on, and N_c its fixed loss. A cable loses ΔN, with ϱ = 0.025 Ω·mm²/m."
            ),
        )
    if any(unit.motor and unit.motor.rated_power_kw and not unit.motor.by_load for unit in station.units):
        yield Formula(
            _("Motor at part load"),
            "N_e = N + f(y)·L;  y = N / N_r;  f(y) = −0.4508·y³ + 1.2399·y² − 0.4301·y + 0.641",
            _(
                "N_r is the motor's rated power and L its loss at full load. On a drive whose efficiency is not "
                "given, f is the source's quadratic for a motor and drive of that size."
            ),
            _("US DOE test procedure for pumps, as a rating calculator quotes it"),
        )


def _period_formulas(scope: Scope) -> Iterator[Formula]:
    _ = scope.locale.gettext
    yield Formula(
        _("Energy and specific energy"),
        "E = Σ N_e·t;  e = E / Σ Q·t",
        _("Sums are over the regimes. The saving is the baseline's energy less the scenario's."),
    )
    yield Formula(_("Useful work"), "E_u = Σ ρ·g·Q·H·t / (3.6·10⁶)", _("Wire-to-water efficiency is E_u over E."))
    if scope.alternatives or scope.result.retrofits:
        yield Formula(
            _("Payback and net present value"),
            "T = I / (C − U);  NPV = −I + Σ (C·(1 + p)ʲ⁻¹ − U) / (1 + r)ʲ",
            _(
                "I is the investment, C the yearly saving on the bill, U the upkeep, p the price growth, r the "
                "discount rate and j the year. The internal rate of return is the r at which NPV is zero."
            ),
        )
    if scope.result.validation:
        yield Formula(
            _("Agreement with the meter"),
            "NMBE = Σ (P − M) / Σ M;  CV(RMSE) = √mean((P − M)²) / mean(M)",
            _("P is the predicted power and M the metered one. The guideline accepts 10 % and 30 % on hourly data."),
            "ASHRAE Guideline 14",
        )
