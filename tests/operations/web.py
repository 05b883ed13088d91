"""A browser without the browser: cookies and forms over real HTTP."""

import http.client
import json
import re
import secrets
from html import unescape
from http.cookies import SimpleCookie
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from tests.server import PATIENCE_S, wait_until


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    content: bytes

    @property
    def text(self):
        return self.content.decode()

    @property
    def hidden_fields(self):
        found = re.findall(r'type="hidden" name="([^"]+)" value="([^"]*)"', self.text)
        return {name: unescape(value) for name, value in found}


class Visitor:
    def __init__(self, url, session_key=None, tls=None, source="127.0.0.1"):
        self.url, self._tls, self._source = url, tls, source
        self.cookies = {"csrftoken": secrets.token_hex(16)}
        if session_key:
            self.cookies["sessionid"] = session_key

    def get(self, path, **headers):
        return self._send("GET", path, None, headers)

    def post(self, path, fields=(), **headers):
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        return self._send("POST", path, urlencode(dict(fields)), headers)

    def upload(self, path, field, name, content):
        boundary = secrets.token_hex(16)
        disposition = f'Content-Disposition: form-data; name="{field}"; filename="{name}"'
        body = f"--{boundary}\r\n{disposition}\r\n\r\n".encode() + content
        headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        return self._send("POST", path, body + f"\r\n--{boundary}--\r\n".encode(), headers)

    def sign_in(self, username, password, **headers):
        return self.post("/sign-in/", {"username": username, "password": password}, **headers)

    def draft_report(self, site_pk, file_format):
        return self.document(f"/documents/report/{site_pk}/", f"{file_format}:ru")

    def document(self, address, format_and_language):
        """Asks for the document, and waits until a worker has made it."""
        asked = self.post(address, {"document": format_and_language})
        job = asked.headers["Location"].removesuffix("file/")

        def has_finished():
            return json.loads(self.get(f"{job}status/").content)["state"] in ("done", "failed")

        wait_until(has_finished, "the document")
        return self.get(f"{job}file/").content

    def _send(self, method, path, body, headers):
        place = urlsplit(self.url).netloc
        options = {"timeout": PATIENCE_S, "source_address": (self._source, 0)}
        if self._tls:
            connection = http.client.HTTPSConnection(place, context=self._tls, **options)
        else:
            connection = http.client.HTTPConnection(place, **options)
        headers = {
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "Origin": self.url,
            "X-CSRFToken": self.cookies["csrftoken"],
            **{name.replace("_", "-"): value for name, value in headers.items()},
        }
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            answer = Answer(response.status, response.headers, response.read())
        finally:
            connection.close()
        for header in answer.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: each.value for name, each in SimpleCookie(header).items()}
        return answer
