"""Small workbooks that stand for huge tables."""

import io
import struct
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

DATA = Path(__file__).parent / "data"


def with_part(content, name, change):
    with ZipFile(io.BytesIO(content)) as source, ZipFile(changed := io.BytesIO(), "w", ZIP_DEFLATED) as target:
        for part in source.namelist():
            target.writestr(part, change(source.read(part).decode()) if part == name else source.read(part))
    return changed.getvalue()


def ods(rows, columns, text="a"):
    """One cell, repeated."""
    row = (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell office:value-type="string" '
        f'table:number-columns-repeated="{columns}"><text:p>{text}</text:p></table:table-cell></table:table-row>'
    )

    def change(xml):
        return xml[: xml.index("<table:table-row")] + row + xml[xml.index("</table:table>") :]

    return with_part((DATA / "roster.ods").read_bytes(), "content.xml", change)


def xls(row, column):
    """The sample list, with one text cell moved to this place."""
    content = bytearray((DATA / "roster.xls").read_bytes())
    struct.pack_into("<HH", content, content.rindex(b"\xfd\x00\x0a\x00") + 4, row - 1, column - 1)
    return bytes(content)


def xlsx(cell, quote='"', padding=0):
    """Has values in A1 and in this cell."""
    book = Workbook()
    book.active["A1"] = book.active[cell] = 1
    book.save(content := io.BytesIO())
    return with_part(
        content.getvalue(), "xl/worksheets/sheet1.xml", lambda xml: xml.replace('"', quote) + " " * padding
    )
