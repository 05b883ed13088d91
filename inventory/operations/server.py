"""The listening socket, the names it answers to, and waitress on top of it."""

import contextlib
import errno
import gc
import ipaddress
import socket
from typing import Any

import psutil
from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from waitress.server import create_server

from ..config.environment import _host_fault, host_header
from ..config.errors import InstallationError

# Waitress spools a body to disk before the application sees it and can refuse it politely.
_MOST_SPOOLED_BYTES = 512 * 1024 * 1024


def listen(host: str, port: int) -> socket.socket:
    place = f"{host_header(host)}:{port}"
    try:
        # IPv4 first: `localhost` may name both families, and a proxy expects 127.0.0.1.
        family, _, _, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        return socket.create_server(address, family=family, backlog=1024)
    except (socket.gaierror, UnicodeError):
        raise InstallationError(f"Cannot listen on {place}: there is no such host.") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InstallationError(
                f"Cannot listen on {place}: the port is in use. The application may be running "
                "already; otherwise choose another port with --port."
            ) from None
        reason = (error.strerror or str(error)).partition(" (while")[0]
        raise InstallationError(f"Cannot listen on {place}: {reason}.") from None


def is_loopback(address: str) -> bool:
    return ipaddress.ip_address(address).is_loopback


def names_of(host: str, address: str) -> list[str]:
    """What a browser may call a server that was told `host` and listens on `address`."""
    return [host_header(name) for name in _names(host, address) if not _host_fault(name)]


def _unusable_name(host: str, address: str) -> str:
    """Why the name that users would try first cannot work. Empty if it can."""
    return next(filter(None, map(_host_fault, filter(None, _names(host, address)))), "")


def _names(host: str, address: str) -> list[str]:
    names = [host, address.partition("%")[0]]
    if not is_loopback(address):
        # Windows gives a Cyrillic computer name in a code page, which Python reads as UTF-8.
        with contextlib.suppress(OSError, UnicodeError):
            machine = socket.gethostname()
            names += [machine, f"{machine}.local"]
            names.append(socket.getfqdn())
        names += [
            each.address.partition("%")[0]
            for interface in psutil.net_if_addrs().values()
            for each in interface
            if each.family in (socket.AF_INET, socket.AF_INET6)
        ]
    return names


def local_url(listener: socket.socket) -> str:
    address, port = listener.getsockname()[:2]
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
    return f"http://{host_header(reachable)}:{port}"


def create(listener: socket.socket, threads: int) -> Any:
    proxy: dict[str, Any] = {}
    if settings.TRUSTED_PROXY:
        proxy = {
            "trusted_proxy": settings.TRUSTED_PROXY,
            "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
        }
    application = WSGIHandler()
    gc.freeze()  # what is loaded by now stays, so no search for cycles need visit it
    return create_server(
        application,
        sockets=[listener],
        threads=threads,
        connection_limit=500,
        max_request_body_size=_MOST_SPOOLED_BYTES,
        ident="diesel-inventory",
        **proxy,
    )
