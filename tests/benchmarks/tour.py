"""A visitor who goes through every part of a running site, over HTTP alone."""

import html
import json
import re
from functools import partial
from http.client import HTTPConnection, HTTPSConnection
from urllib.error import HTTPError
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, HTTPHandler, HTTPSHandler, ProxyHandler, Request, build_opener

from tests.services import wait_for

PASSWORD = "a-long-sample-phrase"
PAGES = ["/groups/", "/problems/", "/problems/c1/", "/lectures/1/", "/lectures/glossary/", "/guide/", "/practice/"]
SYSTEM = "/calculators/system/"


class Visitor:
    def __init__(self, site, tls=None, source="127.0.0.1"):
        self.site = site
        plain, secure, own = HTTPHandler(), HTTPSHandler(), {"source_address": (source, 0)}
        plain.http_open = partial(plain.do_open, HTTPConnection, **own)
        secure.https_open = partial(secure.do_open, HTTPSConnection, context=tls, **own)
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(), plain, secure)

    def open(self, path, body=None, headers=None, status=200):
        request = Request(urljoin(self.site, path), body, {"Origin": self.site} | (headers or {}))
        try:
            self.reply = self.opener.open(request, timeout=180)
        except HTTPError as error:
            self.reply = error
        with self.reply:
            assert self.reply.status == status, (path[:80], self.reply.status)
            return self.reply.read()

    def read(self, path, **options):
        return self.open(path, **options).decode()

    def token(self, path):
        return re.search(r'csrfmiddlewaretoken" value="(\w+)"', self.read(path))[1]

    def send(self, path, form, **options):
        return self.read(path, body=urlencode(form | {"csrfmiddlewaretoken": self.token(path)}).encode(), **options)


def tour(visitor, teacher_link):
    form = {"name": "Первый Преподаватель", "login": "first", "password": PASSWORD, "repeat": PASSWORD}
    assert "Первый" in visitor.send(teacher_link, form)
    assets = set()
    query = "?" + urlencode({"system": "parallel(exp(mean=20), exp(mean=30))", "t": "10"})
    for path in [*PAGES, "/calculators/", SYSTEM + query]:
        pages = [visitor.read(path, headers={"Accept-Language": language}) for language in ("en", "ru", "uk")]
        assert "Калькуляторы" in pages[1] and "Калькулятори" in pages[2], path
        assets |= set(re.findall(r'"(/static/[^"]+\.\w+)"', "".join(pages)))
    assert len(assets) > 5 and all(visitor.open(html.unescape(asset)) for asset in assets)
    for extension, start in [("pdf", b"%PDF"), ("docx", b"PK")]:
        assert visitor.open(f"{SYSTEM}report.{extension}{query}", headers={"Accept-Language": "uk"}).startswith(start)
    laws = {"main": "exp(mean=100)", "reserve": "exp(mean=100)", "repair": "exp(mean=10)"}
    body = json.dumps(laws | {"method": "simulation", "histories": 20000, "seed": 1}).encode()
    headers = {"Content-Type": "application/json", "X-CSRFToken": visitor.token("/password/")}
    run = json.loads(visitor.open("/api/v1/calculators/restored-pair/", body, headers, status=202))["status_url"]
    assert run.startswith(visitor.site), run
    wait_for(lambda: json.loads(visitor.open(run))["state"] not in ("waiting", "running"), pause=1)
    assert json.loads(visitor.open(run))["results"]["mttf"] > 100
    print(f"  pages in three languages, {len(assets)} assets, a PDF, a DOCX and a simulation", flush=True)
