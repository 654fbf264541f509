from django.core.files.uploadedfile import SimpleUploadedFile

from assignments.terms import terms_of
from attachments import reports

PDF = b"%PDF-1.7\nsample\n%%EOF\n"


def upload(name="report.pdf", data=PDF):
    return SimpleUploadedFile(name, data, "application/pdf")


def attach(work):
    reports.attach(work, [upload()], terms_of(work.item.assignment, work.student))
    return work.attachments.last()
