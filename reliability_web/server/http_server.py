"""Waitress, set up for a deadline's crowd. A request left waiting in the kernel would have no time of arrival."""

import select
import socket
import sys
import threading
import time
from bisect import insort
from collections import deque
from contextlib import suppress
from ctypes import c_double
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

from django.urls import Resolver404, resolve
from django.utils import timezone
from waitress import wasyncore
from waitress.server import TcpWSGIServer
from waitress.task import ThreadedTaskDispatcher

from reliability_web.server.http_channel import MAX_BODY_MB, Channel

THREADS = 8
MAX_CONNECTIONS = 3000
FILES_A_CONNECTION = 2  # its socket, and an asset or a long body
OTHER_FILES = 100  # the database, locks and child processes
IDLE_SECONDS = 2  # of silence, after which a connection yields its place in a full server
SELECT_SIZE = 500  # Windows has no poll(), and its select() takes 512 sockets
MAX_HEADER_BYTES = 2**20  # a link to a result holds all its data, and comes again as the referrer
LONGEST_PATH = 200  # of a document

# Documents wait on threads of their own, so they never keep an answer waiting. Guests can crowd only the first.
REPORTS, COURSEWORK = "reports", "coursework"
ASSETS = "assets"  # quick, but in the queue of answers they would hold most of the connections
LANES = {
    "calculator_report": REPORTS,
    "run_report": REPORTS,
    "download_work": COURSEWORK,
    "download_report": COURSEWORK,
    "download_solution": COURSEWORK,
}


class SendsFirst(deque[Channel]):
    """A student waits to hear that their answers are in. Drafts, of which there are many more, are saved unwatched."""

    def append(self, task: Channel) -> None:
        insort(self, task, key=lambda each: not each.is_send)


class Server(TcpWSGIServer):
    channel_class = Channel

    def __init__(
        self, application: Any, listener: socket.socket, last_loss: c_double | None = None, **options: Any
    ) -> None:
        usual = {
            "threads": THREADS,
            "connection_limit": connection_limit(),
            "backlog": MAX_CONNECTIONS,
            "max_request_header_size": MAX_HEADER_BYTES,
            "max_request_body_size": MAX_BODY_MB * 2**20,
        }
        about = (listener.family, listener.type, listener.proto, listener.getsockname())
        super().__init__(application, _sock=listener, sockinfo=about, bind_socket=False, **usual | options)
        self.task_dispatcher.queue = SendsFirst()
        self.queued: set[int] = set()  # the sockets whose requests wait for a thread
        self.last_loss = c_double() if last_loss is None else last_loss  # the Unix time when a process last died
        self.caught_up = threading.Event()  # clear while connections are being accepted and read
        self.caught_up.set()
        self._busy_turns: deque[datetime] = deque(maxlen=3)  # when each began; empty once a turn finds nothing to read
        if self.last_loss.value:  # what waits in the kernel may have been there ever since
            self._busy_turns.append(datetime.fromtimestamp(self.last_loss.value, UTC))
        self.lanes = {lane: ThreadedTaskDispatcher() for lane in (REPORTS, COURSEWORK, ASSETS)}
        for dispatcher in self.lanes.values():
            dispatcher.set_thread_count(1)

    def set_reuse_addr(self) -> None:
        """On Windows, waitress's option would let a second server take the port."""

    def add_task(self, task: Channel) -> None:
        request = task.requests[0]
        lane = ASSETS if task.asks_for_asset else _lane_of(request)
        task.is_send = _view_of(request) == "problem" and request.command == "POST"
        self.queued.add(task._fileno)
        (self.lanes[lane] if lane else self.task_dispatcher).add_task(task)

    def handle_accept(self) -> None:
        """Takes all who wait, and not one for each look at every connection."""
        self.note_input()
        while len(self._map) < self.adj.connection_limit:
            before = len(self._map)
            super().handle_accept()
            if len(self._map) == before:
                return

    def note_input(self) -> None:
        self.caught_up.clear()
        if not self._busy_turns:
            self._busy_turns.append(timezone.now())

    @property
    def earliest_arrival(self) -> datetime:
        """Of what is being read now. It may have just missed one turn, and had its connection accepted in the next.

        On a quiet site that is a moment ago. In a crowd a turn can take a second, which must not make an answer late.
        """
        return self._busy_turns[0]

    def run(self) -> None:
        with suppress(SystemExit, KeyboardInterrupt):
            while True:
                self.turn()
        for dispatcher in (self.task_dispatcher, *self.lanes.values()):
            dispatcher.shutdown()

    def turn(self) -> None:
        if len(self._map) >= self.adj.connection_limit:
            self._drop_idle()
        if self._busy_turns:
            self._busy_turns.append(timezone.now())
        timeout = 0 if self._busy_turns else self.adj.asyncore_loop_timeout
        # To ask thousands of queued connections what they want, at every turn, would take longer than to serve them.
        watched = {number: self._map[number] for number in self._map.keys() - self.queued}
        if hasattr(select, "poll"):
            wasyncore.poll2(timeout, watched)
        else:
            _select_in_batches(timeout, watched)
        if self.caught_up.is_set():
            self._busy_turns.clear()
        self.caught_up.set()

    def _drop_idle(self) -> None:
        for channel in list(self.active_channels.values()):
            if channel.is_idle and channel.last_activity < time.time() - IDLE_SECONDS:
                channel.will_close = True


def _select_in_batches(timeout: float, connections: dict[int, Any]) -> None:
    watched = [(number, each) for number, each in connections.items() if each.readable() or each.writable()]
    timeout = timeout if len(watched) <= SELECT_SIZE else min(timeout, 0.001)
    for start in range(0, len(watched), SELECT_SIZE):
        wasyncore.poll(timeout, dict(watched[start : start + SELECT_SIZE]))


def connection_limit() -> int:
    """Asks the system for enough open files, since macOS starts with 256, and fits the limit to what it gives."""
    if sys.platform == "win32":
        return MAX_CONNECTIONS
    import resource

    wanted = MAX_CONNECTIONS * FILES_A_CONNECTION + OTHER_FILES
    given, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    if given == resource.RLIM_INFINITY or given >= wanted:
        return MAX_CONNECTIONS
    allowed = wanted if most == resource.RLIM_INFINITY else min(wanted, most)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, most))
    return max(THREADS, (resource.getrlimit(resource.RLIMIT_NOFILE)[0] - OTHER_FILES) // FILES_A_CONNECTION)


def _lane_of(request: Any) -> str:
    if request.error:
        return ""
    return LANES.get(_view_of(request)) or (REPORTS if "&download=" in f"&{request.query}" else "")


def _view_of(request: Any) -> str:
    return "" if request.error else _view_at(request.path[:LONGEST_PATH])


@lru_cache(maxsize=1024)  # this runs on the one thread that reads, and a crowd asks for few addresses
def _view_at(path: str) -> str:
    with suppress(Resolver404):
        return resolve(path).view_name
    return ""
