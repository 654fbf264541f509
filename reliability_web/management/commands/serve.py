import errno
import ipaddress
import socket
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from accounts import teachers
from reliability_web.management.demo import sample_sign_ins
from reliability_web.management.folder_locks import held, site_in_use
from reliability_web.management.secret_check import check_secret
from reliability_web.management.set_up_lock import set_up_lock
from reliability_web.server import processes

MOST_PROCESSES = 60  # Windows can wait for no more
LOOPBACKS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


class Command(BaseCommand):
    help = "Brings the database up to date, then serves the site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 opens the site to the local network")
        parser.add_argument("--port", type=int, default=8000, help="8000 by default; 0 takes any free port")
        parser.add_argument("--demo", action="store_true", help="add a sample group and print its sign-ins")
        parser.add_argument("--processes", type=int, help="that serve pages; by default one a core, and at most 8")

    def handle(self, *args: Any, host: str, port: int, demo: bool, **options: Any) -> None:
        proxy, count = _proxy_options(), options["processes"]
        count = processes.usual_count() if count is None else count
        if not 1 <= count <= MOST_PROCESSES:
            raise CommandError(f"The number of processes must be from 1 to {MOST_PROCESSES}, not {count}.")
        # The port is taken first, so that a second start never migrates under a running site.
        with site_in_use(), _own_port(host, port) as listener:
            port, since = listener.getsockname()[1], time.time()
            call_command("migrate", verbosity=0, interactive=False)
            check_secret()
            call_command("clearsessions")
            address = settings.SITE_URL or _address(LOOPBACKS.get(host, host), port)
            lines = [f"Serving at {address}/ (Ctrl+C stops it)", f"Data folder: {settings.DATA_DIR}"]
            if settings.REDIS_URL:
                lines += ['REDIS_URL is set, so simulations wait for the "worker" command.']
            if host == "0.0.0.0" and not settings.SITE_URL:  # "::" takes no connections at these IPv4 addresses
                lines += ["", *_phone_hint(port)]
            if not teachers.site_has_teacher():
                lines += ["", *self._first_teacher_hint(address)]
            if demo:
                with set_up_lock():
                    sign_ins = sample_sign_ins()
                lines += ["", "Sample sign-ins:"]
                lines += [f"  {user.name}: login {user.username}, password {word}" for user, word in sign_ins]
            processes.run(listener, since, count, proxy, on_start=partial(self._say, lines))

    def _say(self, lines: list[str]) -> None:
        self.stdout.write("\n".join(lines))
        self.stdout.flush()

    def _first_teacher_hint(self, address: str) -> list[str]:
        if settings.SITE_URL and not self.stdout.isatty():  # a service's output is a log
            return ['There is no teacher yet. The "teacher_link" command prints a one-time link that adds one.']
        return ["Create the first teacher with this one-time link:", f"  {address}{teachers.issue_link(is_first=True)}"]


def _proxy_options() -> dict[str, Any]:
    """From every other peer, waitress drops the forwarding headers."""
    if not settings.PROXY_ADDRESS:
        return {}
    try:
        proxy = ipaddress.ip_address(settings.PROXY_ADDRESS)
    except ValueError:
        message = f"RELIABILITY_PROXY must be one IP address, such as 127.0.0.1, not {settings.PROXY_ADDRESS}."
        raise CommandError(message) from None
    return {"trusted_proxy": str(proxy), "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"}}


@contextmanager
def _own_port(host: str, port: int) -> Iterator[socket.socket]:
    """Windows would give one port to a server on 0.0.0.0 and another on 127.0.0.1, so it is locked as well."""
    with _listen(host, port) as listener, ExitStack() as stack:
        if port:
            stack.enter_context(held(f"port-{port}-{listener.family.name}", _busy(port)))
        yield listener


def _busy(port: int) -> str:
    return f"Port {port} is busy. Is the site already running? Stop it, or choose another with --port."


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise CommandError(f"The port must be from 0 to 65535, not {port}.")
    try:
        # Unlike waitress's own socket, this one does not let a second server share the port on Windows.
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(_busy(port)) from None
        raise CommandError(f"Cannot serve on {host}, port {port}: {error.strerror}.") from None


def _address(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _phone_hint(port: int) -> list[str]:
    own: list[str] = []
    with suppress(OSError, UnicodeError):
        own = socket.gethostbyname_ex(socket.gethostname())[2]
    hosts = [host for host in own if not ipaddress.ip_address(host).is_loopback]
    return [
        "Phones on the same network can open the site at this computer's address, if its firewall allows:",
        *(f"  {_address(host, port)}/" for host in hosts or ["ADDRESS"]),
        *([] if hosts else ["  The computer's network settings show its ADDRESS."]),
    ]
