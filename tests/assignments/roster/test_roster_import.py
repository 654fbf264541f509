import io
import json

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse
from openpyxl import Workbook

from assignments.models import Group
from assignments.roster import importing
from assignments.roster.student_list import Entry
from calculators.core.refusal import Refusal
from calculators.tabular.uploads import MAX_BYTES, read_rows
from tests.classroom import make_group, make_student, read_list
from tests.commands import DATA, run

LISTED = [Entry("Зразок Ілля", "007"), Entry("Пример Анна", "47")]


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def confirm(client, page, **choices):
    data = {**page.context["form"].data, "shown": page.context["shown"], "confirm": ""}
    columns = page.context["columns"]
    return client.post(page.request["PATH_INFO"], data | {field.name: field.value() for field in columns} | choices)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
@pytest.mark.parametrize(
    "text",
    [
        "Список групи КН-21\n\n№;ПІБ;Шифр\n1;Зразок Ілля;007\n;;\n2;Пример Анна;47\nВсього: 2",
        "First name,Last name,ID number,Email address\nІлля,Зразок,007,a1@example.org\nАнна,Пример,47,",
        "Ім'я\tПрізвище\tІндивідуальний номер\r\nІлля\tЗразок\t007\r\nАнна\tПример\t47\r\n",
        "Группа 21\n1;Зразок;Ілля;007;КН-21\n2;Пример;Анна;47;КН-21",
        "1. Зразок Ілля, 007\n47 Пример Анна",
    ],
)
def test_lists_are_read_as_people_save_them(text, encoding):
    assert read_list(text.encode(encoding)) == LISTED


def test_numbers_in_a_workbook_come_as_they_are_shown():
    book = Workbook()
    book.active["B2"], book.active["C2"], book.active["D2"] = 47.0, 7, 0.1 + 0.2
    book.active["C2"].number_format = "000"
    assert read_rows(saved(book)) == [[""] * 4, ["", "47", "007", "0.3"]]


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_a_list_saved_by_libreoffice_keeps_its_leading_zeros(kind):
    content = (DATA / f"roster.{kind}").read_bytes()  # 007 is a formatted number
    assert read_list(content) == [*LISTED, Entry("Образец Пётр", "0105")]
    with pytest.raises(Refusal, match="damaged"):
        read_list(content[:2000])


def test_a_far_cell_is_refused_before_memory_is_taken_for_it():
    book = Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    with pytest.raises(Refusal, match="5000 rows"):
        read_rows(saved(book))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"a" * (MAX_BYTES + 1), "5 MB"),
        (b"PK\x03\x04a", "damaged"),
        (b'a,1\n"b,2\nc,3', "Line 2"),
        (b"M\xfcller", "UTF-8"),
        ("Пример\0,007\n".encode(), "UTF-8"),
    ],
    ids=["large", "damaged", "quote", "western", "nul"],
)
def test_an_unreadable_file_is_refused_with_the_cause(content, cause):
    with pytest.raises(Refusal, match=cause):
        read_rows(content)


def test_an_upload_is_previewed_then_imported_with_the_chosen_columns(as_teacher, group):
    file = SimpleUploadedFile("list.csv", b"Name,Code,<i>Other\nSample A,01,007")
    page = as_teacher.post(reverse("import_roster", args=[group.pk]), {"file": file})
    assert "<i>" not in page.text
    page = confirm(as_teacher, page, column_1="", column_2="code")
    assert not group.students.exists()
    confirm(as_teacher, page)
    assert group.students.get().code == "007"


@pytest.mark.parametrize(
    ("answer", "names"), [("", {"047": "Old"}), ("same", {"047": "New"}), ("new", {"047": "Old", "47": "New"})]
)
def test_a_code_that_lost_its_zeros_is_queried(as_teacher, group, answer, names):
    make_student(group, "047", "Old")
    page = as_teacher.post(reverse("import_roster", args=[group.pk]), {"students": "New, 47"})
    confirm(as_teacher, page, query_47=answer)
    assert dict(group.students.values_list("code", "user__name")) == names


def import_list(tmp_path, text, *flags):
    (file := tmp_path / "list.csv").write_bytes(text.encode())
    return json.loads(run("import_roster", file, "--group", "New", *flags))


def test_a_dry_run_needs_no_group_or_teacher(db, tmp_path):
    assert import_list(tmp_path, "Sample, 007", "--dry-run") == [{"code": "007", "name": "Sample"}]
    assert not Group.objects.exists()


def test_the_command_creates_the_group_updates_it_and_never_imports_half(group, tmp_path):
    import_list(tmp_path, "Old, 007")
    import_list(tmp_path, "New, 007")
    with pytest.raises(CommandError, match="Line 2"):
        import_list(tmp_path, "Other, 8\nNew, 7")
    assert list(Group.objects.get(name="New").students.values_list("code", "user__name")) == [("007", "New")]


@pytest.mark.parametrize(
    ("line", "name", "code"),
    [
        ("Пример Первый, 007", "Пример Первый", "007"),
        ("007;Пример Первый;", "Пример Первый", "007"),
        ("КН-21/047\tПример\tПервый\t", "Пример Первый", "КН-21/047"),
        ("Пример  Первый 047", "Пример Первый", "047"),
        ('"Sample, First",047', "Sample First", "047"),
        ("Sample student 1, КН-047", "Sample student 1", "КН-047"),
        ("Sample1, 047", "Sample1", "047"),
        ("Пример, КН 047", "Пример", "КН 047"),
    ],
)
def test_a_line_is_read_as_people_write_it(line, name, code):
    assert read_list(line) == [Entry(name, code)]


@pytest.mark.parametrize("line", ["Sample", "047", "Sample, code", "1, 047", "S" * 201 + ", 047"])
def test_an_unclear_line_is_refused_rather_than_guessed(line):
    with pytest.raises(ValidationError, match="Line 1"):
        read_list(line)


def test_bad_lines_are_named_and_nobody_is_added(as_teacher, group, student):
    text = "\nSample A, кн-01\nSample B\nSample C, КН-01\nSample D, 2405"
    page = as_teacher.post(reverse("import_roster", args=[group.pk]), {"students": text})
    assert [fault[:6] for fault in page.context["faults"]] == ["Line 3", "Line 4"]
    assert text in page.text
    assert list(group.students.all()) == [student]


def test_a_list_is_added_and_corrected_without_a_query_for_each_student(db, django_assert_max_num_queries):
    group = make_group()
    for name, counts in [("Early", {"added": 40, "updated": 0}), ("Late", {"added": 0, "updated": 40})]:
        entries = [Entry(f"{name} {number}", f"24{number:02}") for number in range(40)]
        with django_assert_max_num_queries(20):
            assert importing.apply(importing.locked_plan(entries, group), group, group.teacher) == counts
    stored = group.students.order_by("code").values_list("name", "user__name", "user__username")
    assert list(stored) == [(each.name, each.name, each.code) for each in entries]
    assert group.log.get(student__code="2407").changes == {"name": ["Early 7", "Late 7"]}
