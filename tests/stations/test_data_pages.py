import pytest
from django.urls import reverse

from modeling.messages import InputError
from stations.models import DemandProfile, Tariff, Upload

ONE_ROW = {"rows-TOTAL_FORMS": 1, "rows-INITIAL_FORMS": 0, "rows-0-days": "all", "rows-0-months": range(1, 13)}
SERIES = {"series": {"start": "2024-01-01T00:00:00", "step_minutes": 60, "flow_m3h": [1.5, 2.5]}}


def create(client, key, **values):
    return client.post(reverse(f"stations:{key}-create"), {"name": "Town", **ONE_ROW, **values}, follow=True)


@pytest.mark.parametrize(
    ("typed", "volume_m3"),
    [
        ({"kind": "regimes", "regimes": "600 5000\n1300,5 10"}, 3_013_005),
        ({"kind": "regimes_with_heads", "regimes_with_heads": "600\t10\t40"}, 6000),
        ({"kind": "range", "min_flow_m3h": "100", "max_flow_m3h": "300", "hours": "1000"}, 200_000),
        ({"kind": "typical_days", "rows-0-flow_m3h": "10 30,5"}, 8760 * 20.25),
    ],
)
def test_each_kind_of_typed_demand_is_saved_and_shown_again(signed_in, typed, volume_m3):
    page = create(signed_in, "demand", **typed)
    demand = DemandProfile.objects.get()
    assert demand.figures["volume_m3"] == pytest.approx(volume_m3)
    assert "data-chart" in page.text
    assert (
        signed_in.get(reverse("stations:demand-edit", args=[demand.pk])).context["form"]["kind"].value()
        == typed["kind"]
    )


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"kind": "regimes", "regimes": "-600 5000"}, "regimes"),
        ({"kind": "range", "min_flow_m3h": "777", "max_flow_m3h": "300", "hours": "1000"}, "min_flow_m3h"),
    ],
)
def test_a_faulty_demand_is_named_and_nothing_typed_is_lost(signed_in, typed, field):
    page = create(signed_in, "demand", **typed)
    assert list(page.context["form"].errors) == [field]
    assert typed[field] in page.text and not DemandProfile.objects.exists()


def test_a_typical_day_must_divide_the_day(signed_in):
    page = create(signed_in, "demand", kind="typical_days", **{"rows-0-flow_m3h": "1 2 3 4 5"})
    assert "do not divide a day" in page.context["rows"].errors[0]["flow_m3h"][0]


def test_a_time_of_use_tariff(signed_in):
    night = {
        "rows-0-months": [1, 2],
        "rows-0-from_hour": "22:30",
        "rows-0-to_hour": "7",
        "rows-0-price_per_kwh": "-0,01",
    }
    page = create(
        signed_in, "tariff", kind="periods", currency="PLN", price_per_kwh="0,8", co2_kg_per_kwh="0.7", **night
    )
    assert Tariff.objects.get().document_block() == {
        "currency": "PLN",
        "price_per_kwh": 0.8,
        "co2_kg_per_kwh": 0.7,
        "periods": [{"months": [1, 2], "days": "all", "from_hour": 22.5, "to_hour": 7, "price_per_kwh": -0.01}],
    }
    assert "22:30–07:00 every day, Jan–Feb" in page.text


def test_a_flat_tariff_ignores_the_hidden_periods(signed_in):
    create(signed_in, "tariff", kind="flat", currency="EUR", price_per_kwh="0.12")
    assert "0.12 EUR per kWh" in signed_in.get(reverse("stations:data") + "?show=tariff").text


def test_a_written_series_is_stored_as_an_array_and_comes_back_whole(signed_in, workspace):
    demand = DemandProfile.create_from(workspace, "Town", SERIES)
    assert "flow_m3h" not in demand.block["series"]
    signed_in.post(reverse("stations:demand-edit", args=[demand.pk]), {"name": "City"})
    assert DemandProfile.objects.get(name="City").document_block() == SERIES


def test_a_name_means_one_content(workspace, other_workspace):
    first, again, other = (Upload.store(workspace, "C:\\data\\a.csv", content) for content in (b"1", b"1", b"2"))
    assert first == again and first.name == "a.csv" != other.name
    assert Upload.named(workspace, other.name).read() == b"2"
    with pytest.raises(InputError, match="no uploaded file"):
        Upload.named(other_workspace, "a.csv")


def test_the_original_downloads_as_an_attachment(signed_in, workspace):
    upload = Upload.store(workspace, 'расход".html', b"<b>1</b>")
    answer = signed_in.get(reverse("stations:upload", args=[upload.pk]))
    assert answer.content == b"<b>1</b>" and answer["Content-Disposition"].startswith("attachment")


@pytest.mark.parametrize("show", ["demand", "tariff", "files"])
def test_lists_make_a_fixed_number_of_queries(signed_in, workspace, show, django_assert_max_num_queries):
    for number in range(12):
        DemandProfile.create_from(workspace, f"Row {number}", SERIES)
        Tariff.create_from(workspace, f"Row {number}", {"price_per_kwh": 1})
        Upload.store(workspace, f"Row {number}", b"1")
    with django_assert_max_num_queries(8):
        assert "Row 11" in signed_in.get(reverse("stations:data"), {"show": show}).text
