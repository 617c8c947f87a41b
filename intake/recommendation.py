"""What the audit advises."""

from collections.abc import Sequence

from intake.result import Note, ScenarioResult
from intake.result.audit import Recommendation
from modeling.messages import message


def recommend(scenarios: Sequence[ScenarioResult]) -> Recommendation:
    baseline, *others = scenarios
    allowed_shortfall = baseline.unmet_volume_m3 + 1e-4 * baseline.volume_m3
    worthwhile = [each for each in others if each.npv > 0 and each.unmet_volume_m3 <= allowed_shortfall]
    if not others:
        return Recommendation(note=Note.of(message("Only the baseline was computed. Add a scenario to see a saving.")))
    if not worthwhile:
        text = message("Change nothing: no scenario both meets the demand and pays back within its life.")
        return Recommendation(note=Note.of(text))
    best = max(worthwhile, key=lambda each: each.npv)
    text = message("Choose “{name}”: it has the highest net present value.", name=best.name)
    return Recommendation(scenario=best.name, note=Note.of(text))
