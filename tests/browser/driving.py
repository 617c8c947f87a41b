"""Using the product as a person does: by the words on the page, in either language."""

import re
from pathlib import Path

import pypdf
from django.urls import reverse

from languages.locale import Locale


class Person:
    def __init__(self, page, server, name, language="en"):
        self.page, self.say = page, Locale(language).gettext
        server.sign_in(page, name)
        if language != "en":
            page.goto(server.url + reverse("accounts:settings"))
            page.get_by_label("Language").select_option(language)
            page.get_by_role("button", name="Save").click()
            page.get_by_role("link", name=self.say("Audits"), exact=True).click()

    def press(self, words):
        name = re.compile(rf"^(\+ )?{re.escape(self.say(words))}(:|$)")
        main = self.page.locator("main")
        main.get_by_role("button", name=name).or_(main.get_by_role("link", name=name)).last.click()
        self.page.wait_for_load_state()

    def unfold(self, words):
        self.page.locator("summary", has_text=self.say(words)).last.click()

    def field(self, label):
        """The last visible field of that label. A unit may follow the label's words."""
        return (
            self.page.get_by_label(re.compile(rf"^\s*{re.escape(self.say(label))}(,|\s*$)")).filter(visible=True).last
        )

    def fill(self, values):
        for label, value in values.items():
            field = self.field(label)
            if isinstance(value, Path):
                field.set_input_files(value)
            elif value is True:
                field.check()
            elif field.evaluate("element => element.tagName") == "SELECT":
                field.select_option(value)
            else:
                field.fill(str(value))

    def wait_for_report(self):
        self.page.get_by_role("link", name=self.say("Download PDF")).wait_for(timeout=240_000)

    def text(self):
        return self.page.locator("main").inner_text().replace("\u00a0", " ")

    def drawn_charts(self):
        """Charts are drawn as they come into view."""
        charts = self.page.locator("[data-chart]").filter(visible=True).all()
        for chart in charts:
            chart.scroll_into_view_if_needed()
            chart.locator(".main-svg").first.wait_for()
        return [chart.locator(".chart-plot").get_attribute("aria-label") for chart in charts]

    def download_pdf(self):
        with self.page.expect_download() as download:
            self.press("Download PDF")
        return " ".join(" ".join(page.extract_text().split()) for page in pypdf.PdfReader(download.value.path()).pages)

    def result(self):
        """The numbers behind the report that is open."""
        return self.page.request.get(self.page.url.replace("/runs/", "/api/v1/runs/")).json()["result"]
