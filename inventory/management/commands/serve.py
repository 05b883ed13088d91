import signal
import threading
import webbrowser
from argparse import ArgumentTypeError
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.db import connection

from ...installation import prepare
from ...operations import _log_file, first_start, libraries, server
from ...operations.supervisor import WorkerSupervisor


class Command(BaseCommand):
    help = "Runs the application, with a worker that makes its documents."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host", default="127.0.0.1", help="0.0.0.0 serves the network (default: 127.0.0.1)"
        )
        parser.add_argument(
            "--port", type=_between(0, 65535), default=8000, help="0 takes any (default: 8000)"
        )
        parser.add_argument("--demo", action="store_true", help="add an invented plant")
        parser.add_argument(
            "--no-worker", action="store_true", help="leave documents to `worker` processes"
        )
        parser.add_argument(
            "--threads", type=_between(1, 200), default=8, help="requests at once (default: 8)"
        )
        parser.add_argument("--open", action="store_true", help="open it in the browser")
        parser.add_argument(
            "--log-file", type=Path, metavar="FILE", help="log there, not to standard error"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with server.listen(options["host"], options["port"]) as listener:
            address = listener.getsockname()[0]
            settings.ALLOWED_HOSTS += server.names_of(options["host"], address)
            settings.DEMO_WANTED = options["demo"]
            setup_path = self._prepare(demo=options["demo"])
            if log_file := options.get("log_file") or _log_file.default_path():
                _log_file.log_to(log_file)
                self.stdout.write(f"Log: {log_file}")
            waitress = server.create(listener, options["threads"])
            if not libraries.has_pango():
                self.stderr.write(
                    "Pango is not installed, so PDF documents cannot be made. Everything else "
                    f"works. Install it with: {libraries.pango_command()}"
                )
            if not server.is_loopback(address) and not settings.BEHIND_TLS:
                self.stderr.write(
                    "Other machines can connect, and passwords reach this one unencrypted. "
                    "Outside a trusted network, serve through a TLS proxy."
                )
            if fault := server._unusable_name(options["host"], address):
                self.stderr.write(f"Pages will not open under this machine's name: {fault}.")
            # Waitress takes an interrupt as the sign to finish its requests and return.
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            supervisor = WorkerSupervisor(relay_log=bool(log_file))
            if not options["no_worker"]:
                supervisor.start()
            try:
                local_url = server.local_url(listener)
                self._announce(local_url, setup_path)
                if options.get("open"):
                    link = (settings.PUBLIC_URL or local_url) + (setup_path or "/")
                    # Some browsers return only when they are closed.
                    threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()
                waitress.run()
            finally:
                if supervisor.is_alive():
                    supervisor.stop()

    def _prepare(self, *, demo: bool) -> str | None:
        prepare()
        if demo and (administrator := first_start.first_administrator()):
            from ...demo import add_demo

            add_demo(administrator)
        setup_path = first_start.setup_path()
        connection.close()
        return setup_path

    def _announce(self, local_url: str, setup_path: str | None) -> None:
        lines = [f"Data folder: {settings.DATA_HOME}"]
        if setup_path:
            link = (settings.PUBLIC_URL or local_url) + setup_path
            lines += ["Open this one-time link to create the administrator:", f"  {link}"]
        lines.append(f"Diesel Inventory is running at {local_url}/ (Ctrl+C stops it)")
        self.stdout.write("\n".join(lines))
        self.stdout.flush()


def _between(lowest: int, highest: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not (text.isdecimal() and lowest <= int(text) <= highest):
            raise ArgumentTypeError(f"expected a number from {lowest} to {highest}")
        return int(text)

    return number
