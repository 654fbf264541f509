"""CSV that Excel opens rightly on a double click, given that it speaks the reader's language."""

import csv
import io
import math
import re
from collections.abc import Iterable
from datetime import datetime

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from calculators.numbers.writing import decimal_mark

FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@]")
NUMBER_OR_DATE = re.compile(r"\s*\d[\d\s.,:/%eE+\-]*")
KEPT_AS_TYPED = re.compile(r"0|[1-9]\d{0,10}")
# An Excel of another locale splits at the other separator, and ignores the quotes round our cell.
FORMULA_INSIDE = re.compile(r"(?<=[;,\r\n])(?=\"*[=+\-@])")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """Numbers and moments go in as such, None as a blank, and anything else as text."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=";" if decimal_mark() == "," else ",")
    writer.writerows(map(_cell, row) for row in rows)
    # Without the byte order mark Excel assumes a code page. A "sep=" line would make it ignore the mark.
    return stream.getvalue().encode("utf-8-sig", errors="replace")


def csv_response(filename: str, rows: Iterable[Iterable[object]]) -> HttpResponse:
    response = HttpResponse(csv_bytes(rows), content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    return response


def _cell(value: object) -> str:
    match value:
        case None:
            return ""
        case int():
            return str(value)
        case float():
            return f"{value:.15G}".replace(".", decimal_mark()) if math.isfinite(value) else ""
        case datetime():
            return f"{timezone.localtime(value):%Y-%m-%d %H:%M:%S}"
    return _text(str(value))


def _text(text: str) -> str:
    """An apostrophe stops Excel from running a formula, reading 1-2 as a date or dropping the zero of 0405."""
    altered = FORMULA.match(text) or (NUMBER_OR_DATE.fullmatch(text) and not KEPT_AS_TYPED.fullmatch(text))
    return ("'" if altered else "") + FORMULA_INSIDE.sub(" ", text)
