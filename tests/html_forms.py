"""Submitting a page's form as a browser would, with only some fields changed."""

from html.parser import HTMLParser


class _FormReader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.open_tag, self.name, self.ignoring = {}, None, None, True

    def handle_starttag(self, tag, pairs):
        attributes = dict(pairs)
        name, value, kind = attributes.get("name"), attributes.get("value", ""), attributes.get("type")
        if tag in {"main", "template"}:
            self.ignoring = tag == "template"
        elif self.ignoring:
            return
        elif tag in {"select", "textarea"}:
            self.open_tag, self.name = tag, name
        elif tag == "option" and ("selected" in attributes or self.name not in self.values):
            self.values[self.name] = value
        elif tag == "input" and kind != "file" and (kind not in {"radio", "checkbox"} or "checked" in attributes):
            self.values[name] = value or ("on" if kind == "checkbox" else "")

    def handle_data(self, text):
        if self.open_tag == "textarea":
            self.values[self.name] = text.removeprefix("\n")

    def handle_endtag(self, tag):
        self.open_tag = None if tag == self.open_tag else self.open_tag
        self.ignoring = False if tag == "template" else self.ignoring


def form_values(response):
    reader = _FormReader()
    reader.feed(response.text)
    return reader.values


def submit(client, url, changes=None, /, **more_changes):
    """A change to None leaves the field out, as for a box that is not ticked."""
    values = form_values(client.get(url)) | (changes or {}) | more_changes
    return client.post(url, {name: value for name, value in values.items() if value is not None})


def save(client, url, changes=None, /, **more_changes):
    """Submit, and return where the page leads."""
    response = submit(client, url, changes, **more_changes)
    assert response.status_code == 302, response.context["form"].errors
    return response.url
