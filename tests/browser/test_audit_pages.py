"""The pages of stations and audits at tablet width: no serious axe finding, no console error, no sideways scroll."""

from tests.audits.every_key import every_key
from tests.browser.driving import Person

AUDIT_PAGES = ["", "edit/", "demand/", "price/", "scenarios/", "scenarios/2/", "assumptions/", "retrofit/"]


def test_every_page_is_accessible_on_a_tablet(page, server, check_axe):
    person = Person(page, server, "tablet")
    page.set_viewport_size({"width": 768, "height": 1024})
    check_axe(page)
    audit = server.api("tablet").post(f"{server.url}/api/v1/audits/import/", json=every_key()).json()
    paths = [f"audits/{audit['id']}/{name}" for name in AUDIT_PAGES]
    paths += ["", "audits/quick/", "portfolio/", f"stations/{audit['station']}/", f"stations/{audit['station']}/edit/"]
    for path in paths:
        person.page.goto(f"{server.url}/{path}")
        check_axe(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 768, path


def test_a_quick_audit_is_made_by_keyboard_alone(page, server):
    person = Person(page, server, "keyboard")
    person.press("Quick audit")
    person.field("Rated flow").focus()
    # None leaves a field at its default.
    for typed in ["800", "56", None, None, None, None, "300", "750", None, "20", None, None, "0,12", "18000"]:
        page.keyboard.type(typed or "")
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    person.wait_for_report()
    assert person.result()["scenarios"][1]["payback_years"] > 0
