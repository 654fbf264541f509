import io
import re

import docx
import pypdf
import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone, translation

from assignments import attempts, bank, clock, runs
from assignments.documents import books, marks, own_work, title_pages
from assignments.models import Assignment, Participation, Role, Work
from assignments.problems.keys import answer_key
from assignments.problems.variant import table_variant
from assignments.terms import terms_of
from calculators.render.paper import render
from calculators.sheet import Diagram, Table
from jobs import lifecycle, worker
from jobs.kinds import make_job
from jobs.owners import Owner
from tests.classroom import HOUR, RIGHT, WRONG, client_of, make_assignment, make_group, make_student, move

KEY = "5865"  # the mean life in c1, for a code that ends in 05


@pytest.fixture
def assignment(group):
    return make_assignment(group, ["c1"])


def text_of(document):
    def pieces(item):
        if isinstance(item, Table):
            return [*item.columns, *(cell for row in item.rows for cell in row)]
        return [item.title if isinstance(item, Diagram) else item.text]

    texts = [text for part in document.parts for item in part.items for text in pieces(item)]
    return "".join(f">{getattr(text, 'label', text)}<" for text in texts)


def own_text(assignment, student):
    assignment = Assignment.objects.get(pk=assignment.pk)
    return text_of(own_work.as_submitted(student, terms_of(assignment, student)))


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def do_the_jobs():
    while worker.work_once():
        pass


def copies(assignment, book):
    run = runs.start_book(assignment, book, "pdf", Owner(assignment.group.teacher_id))
    job = make_job(run.kind, run.spec)
    lines = [line for number in range(job.chunks) for line in job.run(number).splitlines()]
    return [books.Copy.model_validate_json(line) for line in lines]


def test_the_report_command_writes_a_solution_in_the_language_asked_for(tmp_path):
    call_command("report", "c1", code="2405", language="uk", output=tmp_path / "звіт.DOCX")
    body = docx.Document(tmp_path / "звіт.DOCX").element.xml
    assert "Варіант 05" in body and "2405" in body and KEY in body and "oMath" in body


@pytest.mark.parametrize(
    ("problem", "code", "name", "cause"),
    [("c1", "05", "a.txt", ".pdf or .docx"), ("nothing", "05", "a.pdf", "No such"), ("c1", "x", "a.pdf", "digit")],
)
def test_the_report_command_names_what_is_wrong_and_writes_nothing(tmp_path, problem, code, name, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("report", problem, code=code, output=tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_title_pages_follow_the_groups_settings(group, student, as_teacher):
    assert title_pages.of_user(student.user).teacher == group.teacher.name
    settings = {"university": "Sample university", "department": "Sample chair", "teacher_name": "Dr Sample"}
    as_teacher.post(reverse("edit_group", args=[group.pk]), {"name": "G", "time_zone": "UTC", **settings})
    page = title_pages.of_user(student.user)
    assert (page.university, page.department, page.teacher) == tuple(settings.values())
    assert (page.group, page.student, page.code) == ("G", "Sample student", "2405")
    assert title_pages.of_user(group.teacher).student == ""


def test_own_work_holds_answers_and_marks_but_no_key_until_the_release(assignment, item, student, as_student):
    attempts.submit(attempts.issue(item, student), RIGHT | {"mttf": "77,7"})
    text = " ".join(pdf_pages(as_student.get(reverse("download_work", args=[assignment.pk])).content))
    assert "77,7" in text and "Wrong" in text and "6.67 of 10" in text and "Sample student" in text
    assert KEY not in text
    assert Work.objects.get().solution_seen_at is None
    move(assignment, due_at=-2, solutions_at=-1)
    assert KEY not in own_text(assignment, student)
    assert Work.objects.get().solution_seen_at is None
    as_student.get(reverse("problem", args=[item.pk]))
    assert KEY in own_text(assignment, student)


@pytest.mark.parametrize("times", [{}, {"due_at": -2, "solutions_at": -1}])
def test_a_download_opens_no_problem(group, student, times):
    assignment = make_assignment(group, ["c1", "c3"])
    attempts.issue(assignment.items.last(), student)
    move(assignment, **times)
    before = list(Work.objects.values())
    unopened, opened = own_work.as_submitted(student, terms_of(assignment, student)).parts
    assert ["Not started" in str(note.text) for note in unopened.items] == [True]
    assert any(isinstance(item, Table) for item in opened.items)
    assert list(Work.objects.values()) == before


def test_a_classmates_extension_keeps_keys_out_of_downloads(group, assignment, item, student, as_student):
    move(assignment, due_at=-2, solutions_at=-1)
    as_student.get(reverse("problem", args=[item.pk]))
    Participation.objects.create(assignment=assignment, student=make_student(group, "1"), due_at=timezone.now() + HOUR)
    assert KEY not in own_text(assignment, student)
    assert as_student.get(reverse("download_solution", args=[item.pk])).status_code == 302


def test_with_deferred_feedback_right_and_wrong_work_differ_only_in_what_was_typed(group, student):
    assignment = make_assignment(group, ["c1"], is_feedback_deferred=True)
    item, twin = assignment.items.get(), make_student(group, "2505")
    texts = []
    for sender, typed in [(student, RIGHT), (twin, WRONG)]:
        attempts.submit(attempts.issue(item, sender), typed)
        Work.objects.filter(student=twin).update(override=3, comment="Too early to read")
        text = re.sub(r"\d\d:\d\d", "", own_text(assignment, sender))
        for answer in typed.values():
            before, found, after = text.rpartition(f">{answer}<")
            assert found
            text = before + after
        texts.append(text)
    assert texts[0] == texts[1]
    move(assignment, due_at=-1)
    assert "Too early to read" in own_text(assignment, twin) and "10 of 10" in own_text(assignment, student)


def test_a_draft_is_neither_printed_nor_marked(assignment, item, student):
    attempts.save_draft(attempts.issue(item, student), RIGHT)
    text = own_text(assignment, student)
    assert "Not sent" in text and KEY not in text and "Verdict" not in text


def test_a_timed_assignment_gives_no_statement_before_the_start(group, student, as_student):
    assignment = make_assignment(group, ["c1"], time_limit=30)
    item, address = assignment.items.get(), reverse("download_work", args=[assignment.pk])
    for each in address, reverse("download_solution", args=[item.pk]):
        assert as_student.get(each).url == reverse("problem", args=[item.pk])
    assert not Work.objects.exists()
    clock.start(assignment, student)
    assert as_student.get(address, {"download": "docx"}).content.startswith(b"PK")


@pytest.mark.parametrize("terms", [{"is_published": False}, {"opens_at": timezone.now() + 900 * HOUR}])
def test_an_assignment_that_has_not_opened_cannot_be_downloaded(group, as_student, terms):
    assert (
        as_student.get(reverse("download_work", args=[make_assignment(group, ["c1"], **terms).pk])).status_code == 404
    )


def test_a_downloaded_solution_counts_as_seen(assignment, item, as_student):
    move(assignment, due_at=-2, solutions_at=-1)
    address = reverse("download_solution", args=[item.pk])
    assert KEY in " ".join(pdf_pages(as_student.get(address).content))
    assert Work.objects.get().solution_seen_at
    assert as_student.get(address, {"download": "exe"}).status_code == 404


def test_practice_gives_a_file_only_once_its_solution_is_shown(db, client):
    address = client.get(reverse("practice_problem", args=["c1"])).url
    assert client.get(address + "&download=docx")["Content-Type"].startswith("text/html")
    client.post(address, {"practice-action": "solution"})
    assert client.get(address + "&download=docx").content.startswith(b"PK")


def test_a_teacher_prints_a_sheet_for_each_student_without_keys(group, assignment, student, as_teacher):
    make_student(group, "2417", "Second *student*")
    watch = as_teacher.post(reverse("print_assignment", args=[assignment.pk]), {"book": "sheets", "format": "pdf"}).url
    assert b"progressbar" in as_teacher.get(watch).content
    do_the_jobs()
    assert f"{watch}file/" in as_teacher.get(watch, headers={"HX-Request": "true"}).text
    first, second = pdf_pages(as_teacher.get(f"{watch}file/").content)
    assert "Sample student" in first and "2405" in first and KEY not in first
    assert "Second *student*" in second and "2417" in second
    assert first.endswith(" 1") and second.endswith(" 1")


def test_printed_variants_hold_through_a_change_of_code_and_of_the_way_of_drawing(group, student):
    assignment = make_assignment(group, ["c1", "q1"], is_drawn=True)
    keys = copies(assignment, runs.Book.ANSWERS)
    assert not Work.objects.exists()
    [printed] = copies(assignment, runs.Book.SHEETS)
    assert keys == [printed]
    student.code, assignment.is_drawn = "99", False
    student.save()
    assignment.save()
    assert printed.variants == tuple(attempts.issue(item, student).variant for item in assignment.items.all())


def test_a_quiz_is_printed_in_the_students_order_and_the_book_gives_those_numbers(group, student):
    [copy] = copies(make_assignment(group, ["q1"]), runs.Book.SHEETS)
    [sheet], [book] = books.variant_sheets("", "", [copy]).parts, books.answer_book("", "", [copy]).parts
    lines = [str(item.text) for item in sheet.items if hasattr(item, "text")]
    _heading, table = book.items
    for (question, key), number in zip(table.rows, answer_key(copy.variants[0]).values(), strict=True):
        assert str(key).startswith(f"{number}) ")
        assert lines[lines.index(str(question)) + int(number)] == str(key)


def test_a_problem_that_fits_a_page_stays_with_its_answer_table():
    variants = tuple(table_variant(bank.problems()[name], "30") for name in ("c1", "l1-01", "r15"))
    copies = [books.Copy(code="30", variants=variants, tolerances=({},) * 3)]
    with translation.override("ru"):
        pages = pdf_pages(render(books.variant_sheets("Work", "", copies), "pdf"))
        word = docx.Document(io.BytesIO(render(books.variant_sheets("Work", "", copies), "docx")))
    assert [(page.count("· Вариант"), page.count("Ваши ответы")) for page in pages] == [(1, 1), (2, 2)]
    assert [each.text for each in word.paragraphs if not each.paragraph_format.keep_with_next] == [""] * 3
    assert all(row.cells[0].paragraphs[0].paragraph_format.keep_with_next for row in word.tables[-1].rows)


def test_a_sheet_states_the_teachers_own_tolerance(assignment, student):
    assignment.items.update(tolerances={"mttf": 0.07})
    assert "7%" in text_of(books.variant_sheets("", "", copies(assignment, runs.Book.SHEETS)))


def test_the_bank_and_the_preview_give_the_solution_of_the_code_shown(item, as_teacher):
    for address in reverse("bank_problem", args=["c1"]), reverse("preview", args=[item.pk]):
        assert "?code=05&amp;download=docx" in as_teacher.get(address, {"code": "05"}).text
        content = as_teacher.get(address, {"code": "05", "download": "docx"}).content
        assert KEY in docx.Document(io.BytesIO(content)).element.xml


def test_the_book_by_code_needs_no_students(assignment):
    book = copies(assignment, runs.Book.ANSWERS_BY_CODE)
    assert len(book) == 100 and KEY in text_of(books.answer_book("", "", book[5:6]))


@pytest.mark.parametrize(
    ("terms", "book", "cause"),
    [({"is_published": False}, "sheets", "Publish the assignment"), ({"is_drawn": True}, "answers-by-code", "Drawn")],
)
def test_a_book_that_cannot_be_made_says_why(group, student, as_teacher, terms, book, cause):
    address = reverse("print_assignment", args=[make_assignment(group, ["c1"], **terms).pk])
    assert re.search(f"alert-danger[^<]*{cause}", as_teacher.post(address, {"book": book}, follow=True).text)


def test_a_book_begun_by_an_earlier_release_keeps_its_chunks(assignment):
    job = make_job(runs.PRINTING, {"document": "answers-by-code", "assignment": assignment.pk, "students": []})
    codes = [books.Copy.model_validate_json(line).code for line in job.run(1).splitlines()]
    assert (job.chunks, codes) == (20, ["05", "06", "07", "08", "09"])


def test_a_book_of_a_deleted_assignment_fails_with_a_message(assignment, student):
    run = runs.start_book(assignment, runs.Book.ANSWERS, "pdf", Owner(assignment.group.teacher_id))
    assignment.delete()
    do_the_jobs()
    run.refresh_from_db()
    assert "deleted" in run.error and lifecycle.file_of(run) is None


def test_a_colleague_who_has_left_cannot_fetch_the_book(group, assignment, student):
    post = group.staff.create(user=make_group("colleague").teacher, role=Role.COLLEAGUE)
    client = client_of(post.user)
    watch = client.post(reverse("print_assignment", args=[assignment.pk]), {"book": "answers"}).url
    assert client.get(watch).status_code == 200
    post.delete()
    assert client.get(f"{watch}file/").status_code == 404


def test_the_mark_sheet_has_the_marks_and_splits_when_it_is_wide(group, item, student, as_teacher):
    attempts.submit(attempts.issue(item, student), RIGHT)
    watch = as_teacher.post(reverse("print_mark_sheet", args=[group.pk]), {"format": "docx"}).url
    do_the_jobs()
    [table] = docx.Document(io.BytesIO(as_teacher.get(f"{watch}file/").content)).tables
    assert [cell.text for cell in table.rows[1].cells] == ["Sample student", "2405", "10", "10", "100"]
    row = ("name", "code", *"abcdefghij")
    wide = marks.PrintedMarks(about="", assignments=(), rows=(row, row), teacher="")
    *tables, _signature = marks.mark_sheet_document("", wide).parts[0].items
    assert [each.rows for each in tables] == [[["name", "code", *"abc"]], [["name", "code", *"defghij"]]]
