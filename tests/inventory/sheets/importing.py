"""Goes through the import's pages as a browser would."""

from django.contrib.messages import get_messages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from .files import as_csv


class Importer:
    def __init__(self, client, site):
        self.client, self.site = client, site
        self.url = reverse("sheet-preview", args=[site.pk])

    def upload(self, content):
        content = content if isinstance(content, bytes) else as_csv(content)
        self.page = self.client.post(
            reverse("site-exchange", args=[self.site.pk]),
            {"file": SimpleUploadedFile("fleet.csv", content)},
            follow=True,
        )
        return self.page.context

    def press(self, action, **choices):
        shown = self.page.context
        fields = {"upload": shown["upload"].pk, "action": action, **shown["seen"], **choices}
        self.answer = self.client.post(self.url, fields)
        return self.answer

    def refresh(self, **choices):
        self.page = self.press("check", **choices)
        return self.page.context

    def run(self, content, **choices):
        self.upload(content)
        if choices:
            self.refresh(**choices)
        assert self.press("confirm", **choices).status_code == 302

    @property
    def last_message(self):
        return str(list(get_messages(self.answer.wsgi_request))[-1])
