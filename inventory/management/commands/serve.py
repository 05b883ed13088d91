import signal
from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.db import connection

from ...installation import prepare
from ...operations import first_start, libraries, server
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

    def handle(self, *args: Any, **options: Any) -> None:
        with server.listen(options["host"], options["port"]) as listener:
            address = listener.getsockname()[0]
            settings.ALLOWED_HOSTS += server.names_of(options["host"], address)
            settings.DEMO_WANTED = options["demo"]
            setup_path = self._prepare(demo=options["demo"])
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
            # Waitress takes an interrupt as the sign to finish its requests and return.
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            supervisor = WorkerSupervisor()
            if not options["no_worker"]:
                supervisor.start()
            try:
                self._announce(server.local_url(listener), setup_path)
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
