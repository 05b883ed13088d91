"""Reading pages and filling forms as a browser would."""

from django.urls import reverse
from lxml import html


def url(name, record=None, **query):
    path = reverse(name, args=[record.pk] if record else [])
    return path + ("?" + "&".join(f"{k}={v}" for k, v in query.items()) if query else "")


def main_of(response):
    return html.fromstring(response.content.decode()).get_element_by_id("content")


def text_of(response):
    return " ".join(" ".join(main_of(response).itertext()).split())


def form_values(response):
    """What the page's largest form would post, untouched."""
    forms = [form for form in main_of(response).iter("form") if form.get("method") == "post"]
    form = max(forms, key=lambda form: len(form.inputs))
    # Unlike a browser, lxml leaves out an empty field and keeps a text area's opening line break.
    typed = form.xpath(".//input[@name][not(@disabled)][not(@type) or @type='text']/@name")
    areas = {area.name: area.value.removeprefix("\n") for area in form.iter("textarea")}
    return dict.fromkeys(map(str, typed), "") | dict(form.form_values()) | areas


def submit(client, address, changes=(), **more):
    """Opens the form, changes some fields and posts it."""
    return client.post(address, form_values(client.get(address)) | dict(changes) | more)


def errors_of(response):
    assert response.status_code == 200, "the form was accepted"
    return {name: " ".join(errors) for name, errors in response.context["form"].errors.items()}
