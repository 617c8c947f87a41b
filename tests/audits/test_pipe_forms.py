"""Drive trains, pipes and their measures in the browser's forms."""

import pytest
from django.urls import reverse

from tests.audits.test_editing import audit_url, fresh
from tests.html_forms import save, submit

PIPE = {"pipes-TOTAL_FORMS": "1", "pipes-0-length_m": "2000", "pipes-0-diameter_mm": "500", "system_kind": "pipes"}
NO_POINT = {"system_point_flow_m3h": "", "system_point_head_m": "", "system_static_head_m": "20"}


def test_a_station_takes_pipes_and_a_belt_and_its_page_draws_them(signed_in, audit):
    typed = {"pipes-0-roughness_mm": "0,5", "pipes-0-fittings_elbow_90": "3", "units-0-belt": "v"}
    typed |= {"units-0-fixed_speed": "1.1", "units-0-pipe_loss_head_m": "2", "units-0-pipe_loss_flow_m3h": "500"}
    page = save(signed_in, reverse("stations:edit", args=[audit.station.pk]), PIPE | NO_POINT | typed)
    station = fresh(audit).document()["station"]
    pipe = {"length_m": 2000, "diameter_mm": 500, "roughness_mm": 0.5, "fittings": {"elbow_90": 3}}
    assert station["system"] == {"static_head_m": 20, "pipes": [pipe]}
    assert (station["units"][0]["belt"], station["units"][0]["pipe_loss"]) == ("v", {"flow_m3h": 500, "head_m": 2})
    assert "Pipes and fittings" in signed_in.get(page).text


def test_a_fault_of_the_pipes_shows_on_its_field(signed_in, audit):
    url = reverse("stations:edit", args=[audit.station.pk])
    form = submit(signed_in, url, PIPE | NO_POINT).context["form"]
    assert list(form.pipes.forms[0].errors) == ["roughness_mm"]
    point = {"system_point_flow_m3h": "1000", "system_point_head_m": "21"}
    form = submit(signed_in, url, PIPE | NO_POINT | point).context["form"]
    assert "even smooth pipes" in form.errors["system_point_head_m"][0]


@pytest.mark.parametrize(
    ("measure", "key"), [("cleaning", "roughness_mm"), ("larger_main", "diameter_mm"), ("setpoint", "head_reduction_m")]
)
def test_a_measure_on_the_whole_station_demands_a_price(signed_in, audit, measure, key):
    response = submit(signed_in, audit_url("retrofit", audit), {f"{measure}_{key}": "50"})
    assert response.context["form"].errors == {f"{measure}_price": ["Give a price, or 0 if this costs nothing."]}
    assert not fresh(audit).retrofit


def test_us_units_convert_the_bore_and_leave_the_hazen_williams_c(signed_in, engineer, audit):
    engineer.units = "us"
    engineer.save()
    typed = {"pipes-0-diameter_mm": "20", "pipes-0-hazen_williams": "130"}
    save(signed_in, reverse("stations:edit", args=[audit.station.pk]), PIPE | NO_POINT | typed)
    pipes = fresh(audit).document()["station"]["system"]["pipes"]
    assert pipes == [pytest.approx({"length_m": 609.6, "diameter_mm": 508, "hazen_williams": 130})]
