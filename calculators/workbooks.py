"""The cells of an XLSX, XLS or ODS file as text. Uploads come here through `uploads.read_rows`."""

import io
import re
from datetime import datetime
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from calculators.core.refusal import Refusal
from calculators.leading_zeros import ZIP, restore_zeros

MEGABYTE = 2**20
MAX_UNPACKED = 30 * MEGABYTE
MAX_ROWS = 5000
MAX_COLUMNS = 200
SIGNATURES = (ZIP, b"\xd0\xcf\x11\xe0")
FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br="([A-Z]+)(\d+)"[^<>]*(?<!/)>')


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS:
        raise Refusal("A table has at most %(rows)s rows and %(columns)s columns.", rows=MAX_ROWS, columns=MAX_COLUMNS)


def first_sheet(content: bytes) -> list[list[str]]:
    """The first visible sheet that holds anything."""
    try:
        return _read(content)
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        raise Refusal("The file is damaged, has a password or is not a table. Save it as XLSX or CSV.") from error


def _read(content: bytes) -> list[list[str]]:
    if content.startswith(ZIP):
        _check_parts(content)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for each in book.sheets_metadata:
        if each.visible == SheetVisibleEnum.Visible and (sheet := book.get_sheet_by_name(each.name)).end:
            check_extent(sheet.end[0] + 1, sheet.end[1] + 1)
            rows = [[_shown(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
            restore_zeros(rows, content, each.name)
            return rows
    return []


def _check_parts(content: bytes) -> None:
    with ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise Refusal("A file may unpack to at most %(limit)s MB.", limit=MAX_UNPACKED // MEGABYTE)
        for part in archive.infolist():
            # Calamine takes memory for the whole rectangle up to the farthest cell.
            with archive.open(part) as stream:
                for letters, row in FILLED_CELL.findall(stream.read(MAX_UNPACKED)):
                    check_extent(int(row), 26 ** (len(letters) - 1))


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # the digits that a spreadsheet keeps
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)
