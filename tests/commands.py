import io
import json
import sys
from pathlib import Path
from unittest import mock

from django.core.management import call_command

DATA = Path(__file__).parent / "data"


def run(*arguments, stdin=b""):
    output = io.StringIO()
    with mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin), "utf-8")):
        call_command(*arguments, stdout=output)
    return output.getvalue()


def converse(command, *requests):
    """The replies of a JSON Lines command. A request in bytes is sent as it is."""
    lines = [request if isinstance(request, bytes) else json.dumps(request).encode() for request in requests]
    return [json.loads(line) for line in run(command, stdin=b"\n".join(lines)).splitlines()]
