"""Two additions to waitress for a deadline's crowd: it notes when requests arrive, and keeps room for newcomers."""

from typing import Any

from django.utils import timezone
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import WSGITask

from assignments.arrival import ARRIVED_AT

# Past this, a connection is closed after its reply. Otherwise browsers' idle ones would fill the server's limit.
KEPT_CONNECTIONS = 50


class _Request(HTTPRequestParser):
    def received(self, data: bytes) -> int:
        self.arrived_at = timezone.now()  # of the last byte, so that answers cannot trail in after the due time
        return super().received(data)


class _Task(WSGITask):
    def get_environment(self) -> dict[str, Any]:
        return super().get_environment() | {ARRIVED_AT: self.request.arrived_at}

    def build_response_header(self) -> bytes:
        if len(self.channel.server.active_channels) > KEPT_CONNECTIONS:
            self.request.headers["CONNECTION"] = "close"
        return super().build_response_header()


class Channel(HTTPChannel):
    parser_class = _Request
    task_class = _Task
