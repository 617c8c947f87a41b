from playwright.sync_api import expect


def test_from_typed_points_to_a_calibrated_pump(server, page, check_axe):
    server.sign_in(page, "pump-tester")
    page.goto(f"{server.url}/pumps/new/")
    page.get_by_label("Name", exact=True).fill("Large")
    page.get_by_label("Rated speed, rpm").fill("1450")
    page.get_by_label("Points", exact=True).fill("0 70 0\n400 66,5 62")
    expect(page.locator(".preview-lines")).to_contain_text("at least 3", timeout=30_000)
    page.get_by_label("Points", exact=True).fill("0 70 0\n400 66,5 62,25\n800 56 83\n1200 38,5 62,25")
    expect(page.locator("#preview")).to_have_attribute("data-chart", "drawn", timeout=30_000)
    check_axe(page)
    page.get_by_role("button", name="Save the pump").click()

    page.get_by_label("Pump flow").fill("640")
    page.get_by_label("Head, m", exact=True).fill("35,84")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#duty .facts")).to_contain_text("1,160")
    for chart in page.locator("[data-chart]").all():
        chart.scroll_into_view_if_needed()
        expect(chart).to_have_attribute("data-chart", "drawn", timeout=60_000)
    check_axe(page)

    page.get_by_role("link", name="Tests", exact=True).click()
    page.get_by_role("link", name="Add readings").click()
    page.get_by_label("Readings").fill("1305 614.7 45.36 107\n1160 457.9 35.84 75.1\n1015 328 27.44 50.3")
    check_axe(page)
    page.get_by_role("button", name="Save the readings").click()
    page.get_by_role("link", name="See the calibration").click()
    expect(page.locator("tr.selected")).to_contain_text("Pospelov, model 3")
    check_axe(page)
