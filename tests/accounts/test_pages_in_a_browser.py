from playwright.sync_api import expect

from tests.conftest import PASSWORD


def test_an_admin_invites_a_viewer_who_joins_at_tablet_width(server, page, check_axe):
    page.set_viewport_size({"width": 768, "height": 1024})
    server.sign_in(page, "team-admin")
    for path in ("settings/", "settings/password/", "settings/tokens/", "workspaces/", "history/", "team/"):
        page.goto(f"{server.url}/{path}")
        check_axe(page)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), path
    page.get_by_label("Who it is for").fill("<b>Boris</b>")
    page.locator("#id_role").select_option("viewer")
    page.get_by_role("button", name="Create the link").click()
    expect(page.get_by_role("rowheader", name="<b>Boris</b>")).to_be_visible()
    link = page.locator("#secret").input_value()

    page.locator(".account-menu summary").press("Enter")
    page.get_by_role("button", name="Sign out").press("Enter")
    expect(page.get_by_role("heading", name="Sign in to PumpAudit")).to_be_visible()
    check_axe(page)
    page.goto(link)
    for name, text in {"username": "boris", "password1": PASSWORD, "password2": PASSWORD}.items():
        page.locator(f"#id_{name}").fill(text)
    page.get_by_role("button", name="Join").click()
    expect(page.locator(".account-menu summary")).to_have_text("team-admin")
    page.goto(f"{server.url}/team/")
    expect(page.get_by_role("row", name="boris")).to_contain_text("Viewer")
    expect(page.get_by_role("button", name="Create the link")).to_have_count(0)


def test_the_api_reference_works_with_nothing_from_outside(server, page):
    server.sign_in(page, "reader-of-docs")
    page.goto(f"{server.url}/api/v1/docs/")
    page.locator("#operations-runs-runs_list").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"count": 0', timeout=60_000)
