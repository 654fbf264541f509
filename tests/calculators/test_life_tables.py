import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculators.core.refusal import Refusal
from calculators.inputs.lives import read_lives


@pytest.mark.parametrize(
    ("table", "failures", "censored"),
    [
        ("10\n20,5\n30+\n", [10, 20.5], [30]),
        ("Наработка, ч\n10,1\n20,5".encode("cp1251"), [10.1, 20.5], []),
        ("10\t40\n20,5\t\n", [10, 20.5], [40]),
        ("censored;failures\n40;10\n;20", [10, 20], [40]),
        ("10,1\n20,0\n30,1", [10, 30], [20]),
        ("time,status\n10.5,F\n20,S", [10.5], [20]),
        ("time, status\n10,1\n20,0", [10], [20]),
        ("time,censored\n10,1\n20,0", [20], [10]),
        ("отказ;10\nцензурировано;20", [10], [20]),
        ("years;status\n1;F\n2;S\n3;F", [1, 3], [2]),
        ("1;1\n2;0\n3;1", [1, 3], [2]),
        ("failures;censored\n1;40\n2;50\n3;60", [1, 2, 3], [40, 50, 60]),
        ("№;t\n1;10\n2;20\n3;30", [10, 20, 30], []),
        ("№;цензурировано\n1;10\n2;20\n3;30", [], [10, 20, 30]),
        ("№;t;відмова\n1;10;так\n2;20;ні\n3;30;так", [10, 30], [20]),
    ],
)
def test_a_table_is_parted_into_failures_and_censored_lives(table, failures, censored):
    assert read_lives(table)[:2] == (failures, censored)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("", "no lives"),
        ("10,5\n20,7", "decimal marks"),
        ("10;1\n20;7\n30;0", "Line 2: a status"),
        ("t\n10\n-5", "Line 3"),
        ("5;6;7\n8;9;10", "one or two columns"),
    ],
)
def test_a_doubtful_table_is_refused(table, cause):
    with pytest.raises(Refusal, match=cause):
        read_lives(table)


@pytest.mark.django_db
def test_a_workbook_of_thousands_of_lives_is_read_and_fitted(client):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for life in range(3000):
        book.active.append([life + 0.5, int(life % 3 > 0)])
    book.save(content)
    reply = client.post(reverse("read_lives"), {"table": SimpleUploadedFile("lives.xlsx", content.getvalue())}).json()
    assert "Failures: 2000; censored: 1000." in reply["message"]
    page = client.post(reverse("calculator", args=["fit"]), {"law": "exp", **reply["lists"]})
    assert page.context["solution"].results()["mtbf"] == pytest.approx(2250)
    assert "/calculators/system/?system=exp" in page.text
