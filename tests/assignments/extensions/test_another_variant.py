import pytest
from django.urls import reverse

from assignments.marks.gradebook import rows_of_assignment
from assignments.models import Submission, Work
from assignments.submissions import attempts
from tests.classroom import RIGHT


@pytest.mark.parametrize("code", ["", "17"])
def test_another_variant_has_other_numbers_and_keeps_the_old_work(item, as_student, as_teacher, code):
    address = reverse("problem", args=[item.pk])
    as_student.post(address, RIGHT)
    old = Work.objects.get()
    as_teacher.post(reverse("replace_variant", args=[old.pk]), {"code": code})
    assert Work.objects.get().variant.inputs() != old.variant.inputs()
    stale = as_student.post(address, RIGHT | {"issued-work": old.pk}, follow=True)
    assert "another variant" in stale.text
    assert Submission.objects.get().work_id == old.pk
    assert rows_of_assignment(item.assignment)[0].total == 0


@pytest.mark.parametrize(("code", "cause"), [("05", "already had"), ("abc", "at least one digit")])
def test_a_code_that_gives_no_new_numbers_is_refused(item, student, as_teacher, code, cause):
    work = attempts.issue(item, student)
    assert cause in as_teacher.post(reverse("replace_variant", args=[work.pk]), {"code": code}, follow=True).text
    assert Work.objects.get() == work
