"""Sends every form that a student or teacher meets with a NUL in one field after another, on PostgreSQL: no 500.

Run: python -m tests.benchmarks.nul_characters [REGULAR EXPRESSION FOR ROUTES]
"""

import os
import re
import sys
from html.parser import HTMLParser

import pytest

from tests.services import postgresql

QUERY = ("q", "code", "page", "set", "copy", "saved", "draw", "problem", "seen", "next", "student", "name", "example")


class Forms(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found, self.open = [], None
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.found.append((attrs.get("method", "get").lower(), attrs.get("action", ""), {}))
        elif self.found and tag in ("input", "textarea", "select", "button") and attrs.get("name"):
            self.open = attrs["name"] if tag in ("textarea", "select") else None
            self.found[-1][2].setdefault(attrs["name"], attrs.get("value") or "")
        elif tag == "option" and self.open and ("selected" in attrs or not self.found[-1][2][self.open]):
            self.found[-1][2][self.open] = attrs.get("value") or ""

    def handle_data(self, data):
        if self.open and self.lasttag == "textarea":
            self.found[-1][2][self.open] += data.strip()

    def handle_endtag(self, tag):
        if tag in ("textarea", "select"):
            self.open = None


def requests_from(client, address, seen):
    yield "get", address, dict.fromkeys(QUERY, "1\0"), "the query"
    page = client.get(address, follow=True)
    if not page.get("Content-Type", "").startswith("text/html"):
        return
    for method, action, fields in Forms(page.text).found:
        action = action.partition("#")[0] or page.request["PATH_INFO"]
        for name in fields.keys() - {"csrfmiddlewaretoken"}:
            if (kind := re.sub(r"\d+", "", f"{action} {name}")) not in seen:
                seen.add(kind)
                yield method, action, fields | {name: f"{fields[name]}1\0002"}, name


def test_no_field_fails_on_a_nul(db):
    from django.db import transaction

    from tests.access.sample_site import ROUTES, address_of, build

    (clients, arguments), seen, faults = build(), set(), []
    wanted = "".join(sys.argv[1:2])
    for name, route in ROUTES.items():
        if "get" not in route.methods or not re.search(wanted, name) or re.search("report|download|export|print", name):
            continue
        savepoint = transaction.savepoint()
        address = address_of(name, arguments)
        visitor = next((each for each, met in route.receptions("get").items() if met == "let in"), "teacher")
        client = clients[visitor]
        print(name, flush=True)
        for method, action, data, field in requests_from(client, address, seen):
            with transaction.atomic():
                try:
                    getattr(client, method)(action, data)
                except Exception as error:
                    faults.append(f"{method} {action}, {field}: {error!r}")
                    print(faults[-1], flush=True)
                transaction.set_rollback(True)
        transaction.savepoint_rollback(savepoint)
    print(f"{len(seen)} fields tried")
    assert seen and not faults


if __name__ == "__main__":
    with postgresql() as url:
        os.environ["TEST_DATABASE_URL"] = url
        sys.exit(pytest.main(["-qs", "--tb=short", __file__]))
