"""Reads and checks the environment variables. docs/administration.md lists them."""

import ipaddress
import os
import re
import secrets
import warnings
import zoneinfo
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import SplitResult, unquote, urlsplit

import dj_database_url
import tzlocal

from .errors import InstallationError

_PREFIX = "DIESEL_INVENTORY_"
_LEAST_KEY_LENGTH = 50
_MAIL_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
_LOG_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR")


class MailServer(NamedTuple):
    scheme: str = ""
    host: str = ""
    port: int = 0
    user: str = ""
    password: str = ""
    sender: str = ""


def variable(name: str) -> str:
    return os.environ.get(_PREFIX + name, "").strip()


def _refusal(name: str, expected: str) -> InstallationError:
    """The value is not repeated, since it may hold a password."""
    return InstallationError(f"{_PREFIX}{name} must be {expected}.")


def secret_key(home: Path) -> str:
    if given := variable("SECRET_KEY"):
        if len(given) < _LEAST_KEY_LENGTH:
            raise _refusal("SECRET_KEY", f"at least {_LEAST_KEY_LENGTH} random characters")
        return given
    path = home / "secret_key"
    if key := _stored_key(path):
        return key
    from filelock import FileLock

    with FileLock(home / "secret_key.lock"):
        if not _stored_key(path):
            partial = path.with_suffix(".partial")
            partial.touch(mode=0o600)
            partial.write_text(secrets.token_urlsafe(_LEAST_KEY_LENGTH), encoding="ascii")
            partial.replace(path)
    return _stored_key(path)


def _stored_key(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8").strip()
    except FileNotFoundError:
        return ""
    except OSError as error:
        raise InstallationError(f"Cannot read {path}: {error.strerror}.") from None


def database(home: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL", "").strip()
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": home / "inventory.sqlite3",
            "OPTIONS": {
                # A writer that takes the lock at BEGIN waits for it; one that upgrades would fail.
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    try:
        named: dict[str, Any] = dict(
            dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True)
        )
    except ValueError:
        named = {}
    if named.get("ENGINE") != "django.db.backends.postgresql" or not named["NAME"]:
        raise InstallationError(
            "DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:5432/DATABASE, with "
            "special characters percent-encoded. Unset it to use the embedded database."
        )
    named["OPTIONS"] = {"connect_timeout": 10, **named.get("OPTIONS", {})}
    return named


def _url(name: str, schemes: tuple[str, ...], example: str) -> SplitResult | None:
    if not (text := variable(name)):
        return None
    try:
        url = urlsplit(text)
        is_valid = url.scheme in schemes and url.hostname and url.port != 0
    except ValueError:
        is_valid = False
    if not is_valid or url.path.strip("/") or url.query or url.fragment:
        raise _refusal(name, f"an address with no path, such as {example}")
    return url


def public_url() -> SplitResult | None:
    url = _url("URL", ("http", "https"), "https://inventory.example.org")
    if url is None:
        return None
    if fault := _host_fault(url.hostname or ""):
        raise _refusal("URL", f"an address that a browser can use: {fault}")
    # As a browser sends it: a name under .рф arrives in Punycode.
    port = "" if url.port in (None, 443 if url.scheme == "https" else 80) else f":{url.port}"
    return url._replace(netloc=host_header(url.hostname or "") + port)


def host_header(host: str) -> str:
    """A name or address as it stands in a URL."""
    if ":" in host:
        return f"[{host.strip('[]').lower()}]"
    try:
        return host.lower() if host.isascii() else host.encode("idna").decode()
    except UnicodeError:
        raise InstallationError(f"{host} is not a valid host name.") from None


def _host_fault(host: str) -> str:
    """Why Django would refuse every request under this name. Empty if it would not."""
    if "_" in host:
        return (
            f"{host} has an underscore, which a host name on the web may not have. "
            "Use the IP address, or give the machine a name without one"
        )
    try:
        is_valid = re.fullmatch(r"[a-z0-9.-]+|\[[a-f0-9]*:[a-f0-9.:]+\]", host_header(host))
    except InstallationError:
        is_valid = None
    return "" if is_valid else f"{host} is not a valid host name"


def _listed_host(entry: str) -> str:
    if entry == "*":
        return entry
    if entry.startswith("*."):
        raise _refusal("HOSTS", f"names with no asterisk: for every name under it, {entry[1:]}")
    place = entry.rpartition("://")[2].partition("/")[0].rpartition("@")[2]
    bare = re.sub(r"^([^:]*|\[.*\]):\d*$", r"\1", place)
    if bare != entry:
        raise _refusal("HOSTS", f"names with no scheme, port or path: write {bare or 'the name'}")
    dot, name = "." * entry.startswith("."), entry.strip(".")
    if fault := _host_fault(name):
        raise _refusal("HOSTS", f"names that a browser can use: {fault}")
    return dot + host_header(name)


def allowed_hosts(public: SplitResult | None) -> list[str]:
    named = [_listed_host(entry) for entry in variable("HOSTS").replace(",", " ").split()]
    if public and public.hostname:
        named.append(public.hostname)
    return [host_header(host) for host in ("localhost", "127.0.0.1", "::1", *named)]


def trusted_proxy(default: str) -> str:
    proxy = variable("PROXY") or default
    if proxy in ("", "*"):
        return proxy
    try:
        return str(ipaddress.ip_address(proxy))
    except ValueError:
        raise _refusal("PROXY", "the IP address of the reverse proxy, or *") from None


def mail_server(public: SplitResult | None) -> MailServer:
    url = _url("SMTP_URL", tuple(_MAIL_PORTS), "smtps://USER:PASSWORD@mail.example.org")
    if url is None:
        return MailServer()
    if public is None:
        raise _refusal("URL", "set as well, since the links in e-mail are built from it")
    return MailServer(
        scheme=url.scheme,
        host=url.hostname or "",
        port=url.port or _MAIL_PORTS[url.scheme],
        user=unquote(url.username or ""),
        password=unquote(url.password or ""),
        sender=variable("MAIL_FROM") or f"no-reply@{public.hostname}",
    )


def time_zone() -> str:
    if named := variable("TIME_ZONE"):
        if not _is_zone(named):
            raise _refusal("TIME_ZONE", "the name of a time zone, such as Asia/Yekaterinburg")
        return named
    try:
        with warnings.catch_warnings(action="ignore"):
            local = tzlocal.get_localzone_name()
    except (LookupError, ValueError, OSError):
        return "UTC"
    return local if local and _is_zone(local) else "UTC"


def _is_zone(name: str) -> bool:
    try:
        zoneinfo.ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        return False
    return True


def log_level() -> str:
    level = variable("LOG_LEVEL").upper() or "INFO"
    if level not in _LOG_LEVELS:
        raise _refusal("LOG_LEVEL", "one of " + ", ".join(_LOG_LEVELS))
    return level
