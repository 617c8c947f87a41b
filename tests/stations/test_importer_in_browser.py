from playwright.sync_api import expect

from tests.intake.tables.samples import hourly


def test_the_preview_follows_the_answers_and_headers_stay_text(server, page, check_axe):
    server.sign_in(page, "importer")
    page.goto(f"{server.url}/data/import/")
    page.get_by_label("Or cells pasted from a spreadsheet").fill(hourly([5, 7, ""], "<b>Flow</b>"))
    page.get_by_role("button", name="Read the file").click()
    expect(page.locator(".field-error")).to_contain_text("“<b>Flow</b>” is not stated")
    page.wait_for_load_state()
    with page.expect_response(page.url):
        page.get_by_label("Unit of flow").select_option("l/s")
    expect(page.locator("#import-preview")).to_contain_text("68.4")
    expect(page.locator(".field-error")).to_have_count(0)
    expect(page.locator("#import-sample")).to_contain_text("Flow, l/s")
    page.locator("[data-chart]").scroll_into_view_if_needed()
    page.wait_for_selector('[data-chart="drawn"]')
    check_axe(page)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("heading", name="Pasted cells")).to_be_visible()


def test_a_table_given_to_the_catalog_is_opened_where_it_belongs(server, page):
    server.sign_in(page, "misplacer")
    page.goto(f"{server.url}/pumps/import/")
    file = {"name": "flows.csv", "mimeType": "text/csv", "buffer": hourly([5, 7, 6]).encode()}
    page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("By its content, this file belongs under “Demand")).to_be_visible()
    expect(page.locator("#import-preview")).to_contain_text("18")
