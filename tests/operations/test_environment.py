import os
import stat

import pytest

from inventory.config import environment
from inventory.config.errors import InstallationError
from inventory.config.paths import data_home
from inventory.operations import server


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("URL", "inventory.example.org", environment.public_url),
        ("URL", "https://example.org/inventory/", environment.public_url),
        ("URL", "https://example.org:port", environment.public_url),
        ("TIME_ZONE", "Europe/Nowhere", environment.time_zone),
        ("TIME_ZONE", "../passwd", environment.time_zone),
        ("LOG_LEVEL", "loud", environment.log_level),
        ("PROXY", "proxy.example.org", lambda: environment.trusted_proxy("")),
        ("SMTP_URL", "imap://mail.example.org", lambda: environment.mail_server(None)),
        ("SECRET_KEY", "short", lambda: environment.secret_key(None)),
    ],
)
def test_a_bad_setting_is_refused_by_name(monkeypatch, name, value, read):
    monkeypatch.setenv(f"DIESEL_INVENTORY_{name}", value)
    with pytest.raises(InstallationError, match=f"DIESEL_INVENTORY_{name} must be"):
        read()


@pytest.mark.parametrize(
    "url",
    ["words", "mysql://u:hidden@h/d", "postgresql://u:hidden@h:x/d", "postgresql://u:hidden@h"],
)
def test_a_bad_database_url_is_refused_without_its_password(monkeypatch, tmp_path, url):
    monkeypatch.setenv("DATABASE_URL", url)
    with pytest.raises(InstallationError, match="DATABASE_URL must look like") as refusal:
        environment.database(tmp_path)
    assert "hidden" not in str(refusal.value)


def test_a_data_folder_that_cannot_be_made(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("DIESEL_INVENTORY_HOME", str(tmp_path / "file" / "home"))
    with pytest.raises(InstallationError, match="Cannot write to the data folder"):
        data_home()


def test_each_installation_keeps_a_private_key_of_its_own(tmp_path_factory):
    one, other = tmp_path_factory.mktemp("one"), tmp_path_factory.mktemp("other")
    key = environment.secret_key(one)
    assert key == environment.secret_key(one) != environment.secret_key(other)
    assert len(key) >= 50
    assert os.name == "nt" or stat.S_IMODE((one / "secret_key").stat().st_mode) == 0o600


def test_a_cyrillic_address_is_matched_as_browsers_send_it(monkeypatch):
    monkeypatch.setenv("DIESEL_INVENTORY_URL", "https://пример.рф:443/")
    public = environment.public_url()
    assert public.netloc == "xn--e1afmkfd.xn--p1ai"
    assert public.netloc in environment.allowed_hosts(public)


def test_mail_settings(monkeypatch):
    monkeypatch.setenv("DIESEL_INVENTORY_SMTP_URL", "smtps://me%40example.org:p%2Fw@example.org")
    with pytest.raises(InstallationError, match="DIESEL_INVENTORY_URL must be set"):
        environment.mail_server(None)
    monkeypatch.setenv("DIESEL_INVENTORY_URL", "https://example.org")
    mail = environment.mail_server(environment.public_url())
    assert mail == ("smtps", "example.org", 465, "me@example.org", "p/w", "no-reply@example.org")


def test_the_time_zone_is_the_machines_unless_named(monkeypatch):
    monkeypatch.setattr(environment.tzlocal, "get_localzone_name", lambda: "Asia/Yakutsk")
    assert environment.time_zone() == "Asia/Yakutsk"
    monkeypatch.setenv("DIESEL_INVENTORY_TIME_ZONE", "Asia/Omsk")
    assert environment.time_zone() == "Asia/Omsk"


def test_only_a_server_on_the_network_answers_to_the_machines_names(monkeypatch):
    class Address:
        family, address = server.socket.AF_INET, "192.0.2.5"

    monkeypatch.setattr(server.psutil, "net_if_addrs", lambda: {"eth0": [Address]})
    monkeypatch.setattr(server.socket, "gethostname", lambda: "Ecology")
    monkeypatch.setattr(server.socket, "getfqdn", lambda: "ecology.example.org")
    assert set(server.names_of("localhost", "127.0.0.1")) == {"localhost", "127.0.0.1"}
    assert set(server.names_of("0.0.0.0", "0.0.0.0")) == {
        *("0.0.0.0", "192.0.2.5"),
        *("ecology", "ecology.local", "ecology.example.org"),
    }


@pytest.mark.parametrize(
    ("entry", "advice"),
    [
        ("ecology:8000", "no scheme, port or path: write ecology."),
        ("https://ecology.example.org/", "write ecology.example.org."),
        ("http://user:hidden@192.0.2.5:80", "write 192.0.2.5."),
        ("[2001:db8::1]:8000", "write [2001:db8::1]."),
        ("eco_pc", "eco_pc has an underscore"),
        ("*.example.org", "every name under it, .example.org."),
        ("one;two", "one;two is not a valid host name"),
    ],
)
def test_a_host_that_could_never_match_is_explained(monkeypatch, entry, advice):
    monkeypatch.setenv("DIESEL_INVENTORY_HOSTS", f"good.example.org, {entry}")
    with pytest.raises(InstallationError, match="DIESEL_INVENTORY_HOSTS must be") as refusal:
        environment.allowed_hosts(None)
    assert advice in str(refusal.value) and "hidden" not in str(refusal.value)


@pytest.mark.parametrize(
    ("entry", "sent"),
    [
        ("Ecology", "ecology:8000"),
        ("ecology.example.org.", "ecology.example.org"),
        (".пример.рф", "eco.xn--e1afmkfd.xn--p1ai"),
        ("2001:db8::1", "[2001:db8::1]:8000"),
        ("[2001:DB8::1]", "[2001:db8::1]"),
        ("*", "anything.example"),
    ],
)
def test_a_host_that_is_accepted_matches(monkeypatch, settings, rf, entry, sent):
    monkeypatch.setenv("DIESEL_INVENTORY_HOSTS", entry)
    settings.ALLOWED_HOSTS = environment.allowed_hosts(None)
    assert rf.get("/", headers={"Host": sent}).get_host() == sent


def test_a_machine_name_with_an_underscore_is_explained(monkeypatch, client):
    monkeypatch.setattr(server.socket, "gethostname", lambda: "ECO_PC")
    monkeypatch.setattr(server.socket, "getfqdn", lambda: "eco_pc")
    assert "ECO_PC has an underscore" in server._unusable_name("0.0.0.0", "0.0.0.0")
    assert server._unusable_name("localhost", "127.0.0.1") == ""
    page = client.get("/", headers={"Host": "eco_pc:8000"}).text
    assert "IP address" in page and "DIESEL_INVENTORY_HOSTS" not in page
    monkeypatch.setenv("DIESEL_INVENTORY_URL", "http://eco_pc:8000")
    with pytest.raises(InstallationError, match="has an underscore"):
        environment.public_url()
