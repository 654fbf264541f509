import io
import zipfile

import docx
import pytest
from django.utils import translation

from calculators.quantities import MTTF, RELIABILITY, TIME
from calculators.render.diagrams.pen import Pen
from calculators.render.paper import Document, Part, TitlePage, nodes, page, pandoc, render
from calculators.sheet import Axis, Curve, Diagram, Heading, Note, Plot, Sheet, Table, Term
from calculators.wording import Prose

MARKUP = [
    "**bold** _slanted_ `code` [link](page.html) ![](picture.png) <b>tag</b> &amp;",
    r"\input{notes.tex} \textbf{a} $x^2$ 100% %(title)s",
    '#read("notes.txt") @label <label> = - + // "quotes" -- it\'s ...',
]


def opened(document):
    return docx.Document(io.BytesIO(render(document, "docx")))


@pytest.fixture(scope="module")
def report():
    sheet = Sheet({"rate": Term(r"\lambda", 0.0016)})
    sheet.step(MTTF, r"\frac{1}{<rate>}", 625.0)
    sheet.show(lambda: Table("Дані", [TIME, RELIABILITY], [[100, 0.8521]]))
    sheet.show(lambda: Plot("Спад", TIME, RELIABILITY, [Curve("P", [0, 100], [1, 0.8521])]))
    parts = [Part("Перша", sheet.items(), has_conclusions=True), Part("Друга", [])]
    with translation.override("uk"):
        return opened(Document("Робота", parts, TitlePage(student="Іваненко")))


def test_a_step_is_a_native_equation(report):
    (equation,) = report.element.xpath("//m:oMathPara")
    assert len(report.element.xpath("//m:oMathPara//m:f")) == 2
    shown = "".join(text.text or "" for text in equation.iterfind(".//{*}t"))
    assert "".join(shown.replace("\u200b", "").split()) == "T=1λ=10,0016=625год"


def test_pages_are_a4_and_numbered_after_the_title_page(report):
    (section,) = report.sections
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert section.different_first_page_header_footer
    assert section.footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE"]
    starts = [each.text for each in report.paragraphs if each.style.paragraph_format.page_break_before]
    assert starts == ["Перша", "Друга"]


def test_a_table_is_ruled_and_repeats_its_head(report):
    (table,) = report.tables
    assert len(table.style.element.xpath("w:tblPr/w:tblBorders/*")) == 6
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows] == [True, False]
    assert [cell.text for cell in table.rows[1].cells] == ["100", "0,8521"]


def test_the_document_holds_its_language_figure_and_place_for_conclusions(report):
    assert set(report.styles.element.xpath("//w:lang/@w:val")) == {"uk-UA"}
    assert len(report.inline_shapes) == 1
    assert {"Рисунок 1 — Спад", "Висновки"} <= {paragraph.text for paragraph in report.paragraphs}


def test_parts_that_are_handed_out_count_their_own_pages_and_keep_their_own_values():
    def part(name, *last):
        return Part(name, [Table("Same", ["x"], [[1]]), Table("Own", ["x"], [[name]]), *last])

    parts = [part("A"), part("B", Note(Prose("End"))), part("C")]
    written = opened(Document("Work", parts, is_handed_out=True))
    assert [table.cell(1, 0).text for table in written.tables] == list("1A1B1C")
    assert [next(section.iter_inner_content()).text for section in written.sections] == list("ABC")
    assert written.element.xpath("//w:sectPr[w:footerReference]/w:pgNumType/@w:start") == ["1"] * 3


def test_a_picture_is_stored_once_and_may_fill_the_width_of_the_text():
    items = [Diagram("Wide one", Pen(900, 20).drawing)]
    written = opened(Document("Work", [Part("A", items), Part("B", items)]))
    assert [shape.width.pt for shape in written.inline_shapes] == pytest.approx([page.TEXT_WIDTH] * 2, abs=0.1)
    assert written.element.xpath("//wp:docPr/@id") == ["1", "2"]
    assert written.element.xpath("//wp:docPr/@descr") == ["Wide one"] * 2
    assert len(written.part.package.image_parts) == 1
    assert "base64" not in written.element.xml


def test_markup_in_names_and_statements_comes_out_as_typed():
    typed = " ".join(MARKUP)
    sheet = Sheet()
    sheet.steps(RELIABILITY, "", [0.5], Axis(TIME, [typed]))
    items = [Heading(typed), Note(Prose("%(text)s", text=typed)), Table(typed, [typed], [[typed]]), *sheet.items()]
    title_page = TitlePage(university=typed, student=typed)
    written = opened(Document(typed, [Part(typed, items, subtitle=typed)], title_page))
    lines = [paragraph.text for paragraph in written.paragraphs]
    assert lines.count(typed) == 6
    assert {f"Student: {typed}", f"Table 1 — {typed}", f"{typed}:"} <= set(lines)
    assert [cell.text for cell in written.tables[0].columns[0].cells] == [typed, typed]
    assert not written.inline_shapes
    assert not any(link.is_external for link in written.part.rels.values())


def test_control_characters_are_dropped_and_a_faulty_formula_is_shown_as_its_source():
    written = opened(Document("a\x00b", [Part("a\x07\ud800b", [Note(Prose(r"$\unheardof$"))])]))
    assert [paragraph.text for paragraph in written.paragraphs] == ["ab", r"$\unheardof$"]


def test_pandoc_cannot_read_a_file(tmp_path):
    picture = tmp_path / "own.svg"
    picture.write_text('<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>')
    blocks = [nodes.node("Para", [nodes.image(str(picture), [], 10, 10)])]
    written = pandoc.convert(nodes.tree(blocks), "docx")
    assert not [name for name in zipfile.ZipFile(io.BytesIO(written)).namelist() if "media" in name]
