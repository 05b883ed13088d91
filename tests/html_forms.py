"""Reads a page's form as a browser would post it."""

from html.parser import HTMLParser


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values = {}
        self._select = self._textarea = None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name, kind = attrs.get("name"), attrs.get("type")
        if tag == "option" and self._select:
            if "selected" in attrs or self._select not in self.values:
                self.values[self._select] = attrs.get("value", "")
        elif tag == "select":
            self._select = None if "disabled" in attrs else name
        elif not name or "disabled" in attrs:
            return
        elif tag == "textarea":
            self._textarea, self.values[name] = name, ""
        elif kind == "checkbox":
            self.values |= {name: "on"} if "checked" in attrs else {}
        elif tag == "input" and kind not in ("submit", "file"):
            self.values[name] = attrs.get("value", "")

    def handle_data(self, data):
        if self._textarea:
            self.values[self._textarea] += data.removeprefix("\n")

    def handle_endtag(self, tag):
        self._textarea = None


def form_values(response):
    controls = _Controls()
    controls.feed(response.text)
    return controls.values


def submit(client, url, changes=(), **more):
    """Opens the page and posts it with some fields changed."""
    return client.post(url, form_values(client.get(url)) | dict(changes) | more)
