import pytest
from django import forms
from django.http import QueryDict
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from accounts import context
from accounts.forms import Form, NumberField, add_problems, format_number, parse_number, rows_formset
from accounts.forms.people import InvitationForm
from accounts.models import Invitation
from modeling.messages import InputError, message


class DutyForm(Form):
    flow_m3h = NumberField(min_value=0)
    head = NumberField(key="head_m", required=False)


@pytest.fixture
def us_units():
    token = context.units.set("us")
    yield
    context.units.reset(token)


@pytest.mark.parametrize(
    ("typed", "number"),
    [("1,5", 1.5), ("0,125", 0.125), ("1 234,5", 1234.5), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("−2e3", -2000)],
)
def test_numbers_are_read_as_people_type_them(typed, number):
    assert parse_number(typed) == number


@pytest.mark.parametrize("typed", ["nan", "inf", "1e999", "1,2,3", "1_000", "12 m", "--1"])
def test_what_is_no_finite_number_is_refused(typed):
    with pytest.raises(forms.ValidationError, match="Enter a number"):
        parse_number(typed)


def test_a_comma_before_three_digits_is_asked_about_in_english_and_decimal_in_russian():
    with pytest.raises(forms.ValidationError, match=r"Type 1450 or 1\.450"):
        parse_number("1,450")
    with translation.override("ru"):
        assert parse_number("1,450") == 1.45


@settings(derandomize=True, deadline=None)
@given(st.floats(-1e12, 1e12, allow_subnormal=False), st.sampled_from(["en", "ru"]))
def test_a_shown_number_reads_back(number, language):
    with translation.override(language):
        assert parse_number(format_number(number)) == pytest.approx(number, rel=1e-6)


def test_us_units_are_converted_by_the_key(us_units):
    form = DutyForm({"flow_m3h": "1000", "head": "100"})
    assert form.is_valid()
    assert form.cleaned_data == pytest.approx({"flow_m3h": 227.1247, "head": 30.48})
    assert "gpm" in str(form)


def test_an_untouched_box_keeps_its_stored_value_exactly(us_units):
    shown = DutyForm(initial={"flow_m3h": 100.0})["flow_m3h"].value()
    form = DutyForm({"flow_m3h": shown}, initial={"flow_m3h": 100.0})
    assert form.is_valid()
    assert (shown, form.cleaned_data["flow_m3h"]) == ("440.2868", 100.0)


def test_a_refused_form_keeps_what_was_typed():
    form = DutyForm({"flow_m3h": "-3,5", "head": "tall"})
    assert set(form.errors) == {"flow_m3h", "head"}
    assert 'value="-3,5"' in str(form)
    assert 'value="tall"' in str(form)


@pytest.mark.parametrize(
    ("path", "field"), [("demand.regimes.flow_m3h[2]", "flow_m3h"), ("system.point.head_m", "head"), ("x", "__all__")]
)
def test_an_input_error_lands_on_the_field_that_its_path_names(path, field):
    form = DutyForm({"flow_m3h": "1"})
    add_problems(form, InputError(path, message("Wrong.")), {"head_m": "head"})
    assert list(form.errors) == [field]


def test_an_error_in_a_row_skips_removed_rows():
    data = {"u-TOTAL_FORMS": 3, "u-INITIAL_FORMS": 0, "u-0-flow_m3h": "1", "u-1-DELETE": "on", "u-2-flow_m3h": "3"}
    form, rows = Form({}), rows_formset(DutyForm, max_rows=2)(data, prefix="u")
    assert rows.is_valid()
    add_problems(form, InputError("station.units[1].flow_m3h", message("Wrong.")), formsets={"units": rows})
    assert rows.forms[2].errors == {"flow_m3h": ["Wrong."]}


def test_a_stale_form_is_refused_once_and_keeps_what_was_typed(workspace):
    invitation, _ = Invitation.issue(workspace=workspace, name="first")
    invitation.name = "theirs"
    invitation.save()

    def submit(data):
        form = InvitationForm(data, instance=Invitation.objects.get(), workspace=workspace)
        assert form.is_valid()
        with form.saving():
            form.save()
        return form

    refused = submit(QueryDict("name=mine&role=viewer&seen_version=1"))
    assert "Someone else changed this" in str(refused)
    assert 'value="mine"' in str(refused)
    assert Invitation.objects.get().name == "theirs"
    submit(refused.data)
    assert Invitation.objects.get().name == "mine"
