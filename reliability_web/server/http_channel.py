"""One connection to the server: it notes when requests arrive, and keeps room for newcomers."""

from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import ErrorTask, WSGITask
from waitress.utilities import RequestEntityTooLarge

from assignments.submissions.arrival import ARRIVED_AT

# Past this, a connection is closed after its reply. Otherwise browsers' idle ones would fill the server's limit.
KEPT_CONNECTIONS = 50
MAX_BODY_MB = 64  # a little over the largest report
RESEND_SECONDS = 30
JITTER_SECONDS = 2  # by which a second try may be slower on the way than the first


class _Request(HTTPRequestParser):
    def __init__(self, adjustments: Any, server: Any) -> None:
        super().__init__(adjustments)
        self.server = server

    def received(self, data: bytes) -> int:
        self.arrived_at = self.server.earliest_arrival  # of the last byte, so answers cannot trail in when overdue
        return super().received(data)

    @property
    def first_arrived_at(self) -> datetime:
        """A page that got no reply sends again, and says how many seconds ago it first tried.

        Anybody can say so. It is believed only if a process has died since then, and so may have lost the request.
        """
        with suppress(KeyError, ValueError):
            seconds = float(self.headers["FIRST_TRIED"])
            since_loss = self.arrived_at.timestamp() - self.server.last_loss.value
            if 0 < seconds <= RESEND_SECONDS and since_loss <= seconds + JITTER_SECONDS:
                return self.arrived_at - timedelta(seconds=seconds)
        return self.arrived_at


class _Task(WSGITask):
    def get_environment(self) -> dict[str, Any]:
        return super().get_environment() | {ARRIVED_AT: self.request.first_arrived_at}

    def build_response_header(self) -> bytes:
        if len(self.channel.server.active_channels) > KEPT_CONNECTIONS:
            self.request.headers["CONNECTION"] = "close"
        return super().build_response_header()


class _ErrorTask(ErrorTask):
    def execute(self) -> None:
        if isinstance(self.request.error, RequestEntityTooLarge):
            self.request.error.body = "\n\n".join(_too_large(language) for language, _name in settings.LANGUAGES)
        super().execute()


def _too_large(language: str) -> str:
    with translation.override(language):
        return _("At most %(limit)s MB can be sent at once. Go back and choose smaller files.") % {"limit": MAX_BODY_MB}


class Channel(HTTPChannel):
    task_class = _Task
    error_task_class = _ErrorTask
    is_send = False  # of answers; said of the request that is next to be served

    def add_channel(self, map: Any = None) -> None:
        self.server.queued.discard(self._fileno)  # one that had this number may have closed in the queue
        super().add_channel(map)

    def handle_read(self) -> None:
        self.server.note_input()
        super().handle_read()

    def parser_class(self, adjustments: Any) -> "_Request":
        return _Request(adjustments, self.server)

    def service(self) -> None:
        """Busy threads would starve the one that reads, and it would note arrivals late."""
        self.server.queued.discard(self._fileno)
        if not self.asks_for_asset:
            self.server.caught_up.wait(timeout=1)
        super().service()

    @property
    def asks_for_asset(self) -> bool:
        return not self.requests[0].error and self.requests[0].path.startswith("/static/")

    @property
    def is_idle(self) -> bool:
        """No request is on its way in, in hand or on its way out."""
        return not (self.request or self.requests or self.total_outbufs_len)
