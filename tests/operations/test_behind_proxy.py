"""deploy/nginx.conf in front of two web processes and two workers that share only PostgreSQL."""

import shutil
import socket
import ssl
import subprocess
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

from tests.cases import case_path
from tests.operations.web import Visitor
from tests.postgresql import free_port
from tests.server import PASSWORD, ROOT, USERNAME, wait_until

NGINX = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")

pytestmark = [
    pytest.mark.own_database,
    pytest.mark.skipif(not NGINX, reason="nginx is not installed; .ci/run installs it"),
]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def nginx(folder, port, servers):
    """Gives a TLS context that trusts the proxy's certificate."""
    certify = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out certificate.pem "
        "-subj /CN=tests -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(certify.split(), cwd=folder, check=True, capture_output=True)
    example = (ROOT / "deploy" / "nginx.conf").read_text()
    for shipped, here in {
        "127.0.0.1:8001": urlsplit(servers[0].url).netloc,
        "127.0.0.1:8002": urlsplit(servers[1].url).netloc,
        "listen 80;": f"listen 127.0.0.1:{free_port()};",
        "listen 443": f"listen 127.0.0.1:{port}",
        "/etc/ssl/diesel-inventory": str(folder),
    }.items():
        assert shipped in example
        example = example.replace(shipped, here)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    spools = "".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder / 'pid'}; error_log stderr; events {{}}\n"
        f"http {{ access_log off; {spools}\n{example}}}"
    )
    with subprocess.Popen([NGINX, "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            wait_until(lambda: process.poll() is not None or is_listening(port), "nginx")
            yield ssl.create_default_context(cafile=folder / "certificate.pem")
        finally:
            process.terminate()


def test_four_machines_are_one_installation(new_installation, cluster, tmp_path):
    port = free_port()
    url = f"https://127.0.0.1:{port}"
    first = new_installation(postgresql_url=cluster.url)
    machines = [first, *(new_installation(postgresql_url=None) for _ in range(3))]
    for machine in machines:
        machine.environment["DATABASE_URL"] = first.environment["DATABASE_URL"]
        machine.environment["DIESEL_INVENTORY_URL"] = url
    # All at once, on an empty database.
    webs = [machine.start("serve", "--port", "0", "--no-worker") for machine in machines[:2]]
    workers = [machine.start("worker") for machine in machines[2:]]
    [link] = {web.wait_for_start().setup_link for web in webs}
    assert link.startswith(f"{url}/setup/")
    plain = Visitor(webs[0].url)
    assert plain.get("/sign-in/").headers["Location"] == f"{url}/sign-in/"
    assert plain.get("/health/").status == 200

    with nginx(tmp_path, port, webs) as tls:
        visitor = Visitor(url, tls=tls)
        account = {"username": USERNAME, "password1": PASSWORD, "password2": PASSWORD}
        created = visitor.post(urlsplit(link).path, account)
        cookies = created.headers.get_all("Set-Cookie")
        assert len(cookies) == 2 and all("; Secure" in cookie for cookie in cookies)
        assert "max-age=31536000" in created.headers["Strict-Transport-Security"]

        site = first.load_site(case_path("one-engine"))
        assert [visitor.get(f"/sites/{site}/").status for _ in range(4)] == [200] * 4
        for web in webs:
            web.wait_for_output(f"{USERNAME} GET /sites/{site}/ 200")
        assert visitor.draft_report(site, "pdf").startswith(b"%PDF")

        # Failures count across the web processes, against the client and not the proxy.
        forgetful = Visitor(url, tls=tls, source="127.0.0.2")
        tries = [
            forgetful.sign_in(USERNAME, "wrong", X_Forwarded_For=f"192.0.2.{attempt}").status
            for attempt in range(5)
        ]
        assert tries == [200, 200, 200, 200, 429]
        assert Visitor(url, tls=tls).sign_in(USERNAME, PASSWORD).status == 302

        webs[0].kill()
        workers[0].kill()
        assert visitor.draft_report(site, "xlsx").startswith(b"PK")
    assert not any((machine.home / "inventory.sqlite3").exists() for machine in machines)
