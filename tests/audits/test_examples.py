import pytest
from django.urls import reverse

from audits.demo import create_examples
from audits.models import Audit, Run


def test_the_demo_has_four_labelled_examples_that_show_the_product(workspace, engineer, finish):
    create_examples(workspace, engineer)
    create_examples(workspace, engineer)
    assert Run.objects.filter(status="done").count() == 3
    finish(Run.objects.get(kind="retrofit-search"))
    finish(Run.objects.get(status="queued"))
    booster, lift, oil, tower = results = [audit.latest_run.parsed_result for audit in Audit.objects.all()]
    assert all(result.name.startswith("Example") and result.scenarios[0].unmet_hours == 0 for result in results)
    assert not any(audit.has_changed_since(audit.latest_run) for audit in Audit.objects.all())
    assert booster.demand.hours == 8760 and booster.retrofits[0].npv > 0
    assert tower.recommendation.scenario == "Levels by tariff period"
    assert tower.scenarios[1].saving_cost > 0.2 * tower.scenarios[0].cost
    assert oil.recommendation.scenario
    # The wear that scripts/example_data.py put into the log.
    wear = {unit.name: unit.wear_factor for unit in lift.unit_calibrations}
    assert wear == pytest.approx({"P1": 0.98, "P2": 0.86, "P3": 0.95}, abs=0.01)


def test_an_empty_workspace_offers_the_examples(signed_in):
    url = reverse("audits:load-examples")
    assert url in signed_in.get(reverse("audits:home")).text
    assert signed_in.post(url, follow=True).text.count("Example: ") == 4
