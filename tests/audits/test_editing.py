import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from audits.guide import audit_url
from audits.importing import import_audit
from audits.models import Audit
from intake.document import parse_document
from modeling.controls import CONTROLS
from stations.models import DemandProfile, Tariff
from tests.audits.every_key import SHAPES, every_key, every_storage_key
from tests.html_forms import form_values, save, submit

PAGES = ["edit", "station", "demand", "tariff", "scenarios", "assumptions", "bills", "retrofit"]


def fresh(audit):
    return Audit.objects.get(pk=audit.pk)


def given_keys(spec):
    """The keys of a block, and of the blocks inside it, with whether each was given."""
    for key in type(spec).model_fields:
        value = getattr(spec, key)
        yield f"{type(spec).__name__}.{key}", key in spec.model_fields_set
        inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else [value]
        for each in inner:
            if hasattr(each, "model_fields_set"):
                yield from given_keys(each)


def test_the_document_of_the_next_test_has_every_key():
    keys = []
    for document in map(parse_document, [every_key(), *map(every_storage_key, SHAPES)]):
        blocks = [document.fluid, document.station, *document.scenarios, document.economics, document.uncertainty]
        keys += [pair for block in [*blocks, document.retrofit, document.report] for pair in given_keys(block)]
    never_given = {key for key, _ in keys} - {key for key, given in keys if given}
    assert never_given == {"FluidSpec.water_temperature_c", "ReportSpec.logo_base64"}


@pytest.mark.parametrize("language, units", [("en", "si"), ("ru", "us")])
def test_saving_every_form_untouched_changes_nothing(workspace, engineer, signed_in, language, units):
    engineer.language, engineer.units = language, units
    engineer.save()
    audit = import_audit(workspace, every_key(), {})
    urls = [audit_url(name, audit) for name in PAGES] + [audit_url("scenario", audit, number) for number in (1, 2)]
    for url in [reverse("stations:edit", args=[audit.station.pk]), *urls]:
        save(signed_in, url)
        assert parse_document(fresh(audit).document()).model_dump() == parse_document(every_key()).model_dump(), url


@pytest.mark.parametrize("shape, units", list(zip(SHAPES, ["si", "us", "us"], strict=True)))
def test_saving_the_forms_of_storage_untouched_changes_nothing(workspace, engineer, signed_in, shape, units):
    engineer.units = units
    engineer.save()
    audit, given = import_audit(workspace, every_storage_key(shape), {}), parse_document(every_storage_key(shape))
    urls = [audit_url("retrofit", audit), *(audit_url("scenario", audit, number) for number in (1, 2))]
    for url in [reverse("stations:edit", args=[audit.station.pk]), *urls]:
        save(signed_in, url)
        assert parse_document(fresh(audit).document()).model_dump() == given.model_dump(), url


def test_the_path_leads_from_step_to_step_and_starts_with_throttling_against_drives(signed_in, audit):
    page = save(signed_in, reverse("audits:create"), name="New", station="")
    new = Audit.objects.get(name="New")
    assert "Choose the station" in signed_in.get(page).text
    url = save(signed_in, audit_url("station", new))
    url = save(signed_in, url, kind="range", range_min_flow_m3h="300,5", range_max_flow_m3h="800")
    url = save(signed_in, url, price_per_kwh="0,12")
    url = save(signed_in, url, investment_1="18 000", run="")
    document = fresh(new).latest_run.document
    assert url == reverse("audits:run", args=[fresh(new).latest_run.pk])
    assert document["demand"] == {"range": {"min_flow_m3h": 300.5, "max_flow_m3h": 800, "hours": 8760}}
    assert "peak 800" in fresh(new).demand.summary
    assert document["tariff"] == {"currency": "EUR", "price_per_kwh": 0.12}
    assert [(each["control"], each.get("drives"), each.get("investment")) for each in document["scenarios"]] == [
        ("throttle", None, None),
        ("speed", ["P1"], 18000),
    ]


def test_a_typed_price_or_demand_never_changes_another_audit(signed_in, audit):
    before, copy = audit.document(), audit.copy()
    for price in ("0.2", "0.3"):
        save(signed_in, audit_url("tariff", copy), kind="flat", price_per_kwh=price)
        save(signed_in, audit_url("demand", copy), kind="regimes", regimes="500 4000\n700,5 4760")
    assert fresh(audit).document() == before
    assert fresh(copy).document()["demand"] == {"regimes": {"flow_m3h": [500, 700.5], "hours": [4000, 4760]}}
    assert (fresh(copy).tariff.block["price_per_kwh"], Tariff.objects.count(), DemandProfile.objects.count()) == (
        0.3,
        2,
        2,
    )


def test_a_bad_demand_is_shown_on_its_field_with_what_was_typed(signed_in, audit):
    typed = {"kind": "range", "range_min_flow_m3h": "900", "range_max_flow_m3h": "800"}
    response = submit(signed_in, audit_url("demand", audit), typed)
    assert response.context["form"].errors == {"range_min_flow_m3h": ["The least flow must be below the most flow."]}
    assert form_values(response).items() >= typed.items()


def test_every_control_of_the_registry_is_offered(signed_in, audit):
    form = signed_in.get(audit_url("scenario-create", audit)).context["form"]
    assert [name for name, _ in form.fields["control"].choices] == list(CONTROLS)


@pytest.mark.parametrize(
    "typed, cause",
    [
        ({"name": "new"}, "This control needs a drive"),
        ({"name": "new", "control": "bypass", "unit-0-place": ""}, "At least one unit must run"),
        ({"name": "new", "control": "bypass", "investment": "-5"}, "Must be at least 0"),
        ({"name": "new", "control": "bypass", "unit-0-impeller_diameter_pct": "50"}, "Must be at least 70"),
    ],
)
def test_a_bad_scenario_is_refused_with_its_cause(signed_in, audit, typed, cause):
    response = submit(signed_in, audit_url("scenario-create", audit), typed)
    assert cause in response.text and form_values(response).items() >= typed.items()
    assert fresh(audit).scenarios == audit.scenarios


def test_a_fault_in_a_units_change_is_shown_beside_that_unit(signed_in, audit):
    response = submit(signed_in, audit_url("scenario", audit, 1), {"unit-0-wear_factor": "5"})
    assert list(response.context["form"].units[0].errors) == ["wear_factor"]


def test_scenarios_are_copied_moved_and_removed(signed_in, audit):
    url, (_, second, *rest) = audit_url("scenarios", audit), [each["name"] for each in audit.scenarios]
    save(signed_in, url, copy="2")
    save(signed_in, url, baseline="2")
    save(signed_in, url, remove="2")
    assert [each["name"] for each in fresh(audit).scenarios] == [second, *rest, f"{second} (2)"]


def test_a_stale_form_does_not_overwrite_a_colleagues_change(signed_in, audit):
    url = audit_url("edit", audit)
    opened = form_values(signed_in.get(url))
    save(signed_in, url, client="Theirs")
    assert "Someone else changed this" in signed_in.post(url, opened | {"client": "Mine"}).text
    assert fresh(audit).report["client"] == "Theirs"


def test_a_logo_is_kept_until_it_is_removed(signed_in, audit):
    picture, url = io.BytesIO(), audit_url("edit", audit)
    Image.new("RGB", (40, 20), "navy").save(picture, "JPEG")
    assert "PNG or JPEG picture" in submit(signed_in, url, logo=SimpleUploadedFile("logo.png", b"text")).text
    save(signed_in, url, logo=SimpleUploadedFile("logo.jpg", picture.getvalue()))
    save(signed_in, url, client="A client")
    assert fresh(audit).report["logo_base64"].startswith("iVBOR")
    save(signed_in, url, remove_logo="on")
    assert fresh(audit).report == {"client": "A client"}


def test_bills_are_read_in_either_order_of_month_and_year(signed_in, audit):
    url = audit_url("bills", audit)
    assert "Line 2: Enter a number." in submit(signed_in, url, bills="2024-01 5\n2024-02").text
    save(signed_in, url, bills="2024-01\t48 200\n2.2024; 44100,5\n")
    assert fresh(audit).bills == {"month": ["2024-01", "2024-02"], "energy_kwh": [48200, 44100.5]}


def test_a_classic_coefficient_can_be_overridden_after_a_run(signed_in, audit, finish):
    estimate = next(each for each in finish(audit).parsed_result.classic_estimates if each.coefficients)
    coefficient = estimate.coefficients[0]
    value = round(0.9 * coefficient.value, 3)
    save(signed_in, audit_url("assumptions", audit), {f"{estimate.method}_{coefficient.key}": value})
    after = next(
        each for each in finish(fresh(audit)).parsed_result.classic_estimates if each.method == estimate.method
    )
    assert (after.coefficients[0].value, after.coefficients[0].overridden) == (value, True)


def test_a_scenario_that_names_a_removed_unit_is_pointed_out(signed_in, audit):
    save(signed_in, reverse("stations:edit", args=[audit.station.pk]), {"units-0-name": "Renamed"})
    page = signed_in.post(audit_url("start", audit), follow=True)
    assert [fault.url for fault in page.context["faults"]] == [audit_url("scenario", audit, 2)]
    assert not audit.runs.exists()
