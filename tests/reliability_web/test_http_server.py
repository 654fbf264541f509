"""The server's loop is turned by hand, and no thread takes the queued requests unless a test says so."""

import select
import socket
import threading
import time
from contextlib import ExitStack
from ctypes import c_double
from http.client import HTTPConnection

import pytest
from django.templatetags.static import static
from django.utils import timezone
from waitress import wasyncore

from assignments.submissions.arrival import ARRIVED_AT
from reliability_web.server import assets, http_channel, http_server


class Site:
    def __init__(self, stack, **options):
        self.stack, self.arrivals, self.may_print = stack, [], threading.Event()
        self.server = http_server.Server(self.application, socket.create_server(("127.0.0.1", 0)), threads=0, **options)
        self.queue = self.server.task_dispatcher.queue
        stack.callback(wasyncore.close_all, self.server._map)
        for lane in self.server.lanes.values():
            stack.callback(lane.shutdown)
        stack.callback(self.may_print.set)

    def application(self, environ, start_response):
        if environ["PATH_INFO"] != "/":
            self.may_print.wait()
        self.arrivals.append(environ[ARRIVED_AT])
        start_response("200 OK", [("Content-Length", "0")])
        return []

    def connect(self):
        link = HTTPConnection("127.0.0.1", int(self.server.effective_port), timeout=60)
        self.stack.callback(link.close)
        link.connect()
        self.server.turn()
        return link

    def turn_until_queued(self, count):
        for _ in range(20):
            if len(self.queue) < count:
                self.server.turn()
        assert len(self.queue) == count


@pytest.fixture
def site():
    with ExitStack() as stack:
        yield Site(stack)


def test_a_crowded_server_notes_arrival_before_the_queue_and_closes_the_connection(site, monkeypatch):
    monkeypatch.setattr(http_channel, "KEPT_CONNECTIONS", 0)
    link = site.connect()
    site.server.turn()  # finds nothing more, so the server is not behind
    sent_at = timezone.now()
    link.request("GET", "/")
    site.turn_until_queued(1)
    queued_at = timezone.now()
    site.queue.pop().service()
    assert link.getresponse().headers["Connection"] == "close"
    assert sent_at <= site.arrivals[0] <= queued_at


def test_a_request_that_comes_while_the_server_is_busy_reading_is_not_dated_later(site):
    site.connect().request("GET", "/static/site.css")
    link = HTTPConnection("127.0.0.1", int(site.server.effective_port))
    site.stack.callback(link.close)
    link.request("POST", "/")
    sent_by = timezone.now()
    site.turn_until_queued(1)
    assert site.queue[0].requests[0].arrived_at <= sent_by


def test_a_body_that_trails_in_is_dated_by_its_end_however_busy_the_server_stays(site):
    link = site.connect()
    link.request("POST", "/", b"", {"Content-Length": "3"})
    begun_by = timezone.now()
    for _ in range(3):
        link.send(b"x")
        site.server.turn()
    site.turn_until_queued(1)
    assert site.queue[0].requests[0].arrived_at >= begun_by


def test_hundreds_of_waiting_requests_all_have_a_time_of_arrival(site):
    for _ in range(600):
        site.connect().request("POST", "/")
    site.turn_until_queued(600)


def test_without_poll_no_select_gets_more_sockets_than_windows_takes(site, monkeypatch):
    def small_select(read, write, failed, timeout, select=select.select):
        assert len(failed) <= 5
        return select(read, write, failed, timeout)

    monkeypatch.delattr(select, "poll", raising=False)
    monkeypatch.setattr(select, "select", small_select)
    monkeypatch.setattr(http_server, "SELECT_SIZE", 5)
    for link in [site.connect() for _ in range(30)]:
        link.request("POST", "/")
    site.turn_until_queued(30)


def test_in_a_full_server_idle_connections_yield_but_a_request_on_its_way_does_not(site, monkeypatch):
    slow, idle = site.connect(), site.connect()
    slow.request("POST", "/", b"half", {"Content-Length": "8"})
    site.server.turn()
    site.server.adj.connection_limit = len(site.server._map)
    monkeypatch.setattr(http_server, "IDLE_SECONDS", -1)
    newcomer = site.connect()
    assert idle.sock.recv(1) == b""
    monkeypatch.undo()
    newcomer.request("POST", "/")
    slow.send(b"more")
    site.turn_until_queued(2)


def test_documents_and_assets_take_none_of_the_threads_that_answers_need(site):
    for address in ["/calculators/importance/report.pdf?t=1", "/assignments/1/download/", "/practice/c1/?download=pdf"]:
        site.connect().request("GET", address)
    site.connect().request("GET", static("css/site.css"))
    site.connect().request("POST", "/")
    site.turn_until_queued(1)
    assert site.queue[0].requests[0].path == "/"


def test_sent_answers_go_ahead_of_drafts_and_pages_in_their_own_order(site):
    drafts, first, second = "/assignments/problems/1/draft/", "/assignments/problems/2/", "/assignments/problems/1/"
    asked = [("POST", drafts), ("POST", first), ("GET", first), ("POST", second)]
    for count, request in enumerate(asked, 1):
        site.connect().request(*request)
        site.turn_until_queued(count)
    queued = [(each.requests[0].command, each.requests[0].path) for each in site.queue]
    assert queued == [asked[1], asked[3], asked[0], asked[2]]


@pytest.mark.parametrize(
    ("claim", "since_loss", "believed"),
    [("20", 15, 20), ("20", 25, 0), ("31", 15, 0), ("-20", 0, 0), ("nan", 0, 0), ("soon", 0, 0)],
)
def test_a_repeat_counts_from_its_first_try_only_if_a_process_has_died_since(site, claim, since_loss, believed):
    site.connect().request("POST", "/", headers={"First-Tried": claim})
    site.turn_until_queued(1)
    arrived_at = site.queue[0].requests[0].arrived_at
    site.server.last_loss.value = arrived_at.timestamp() - since_loss
    site.queue.pop().service()
    assert (arrived_at - site.arrivals[0]).total_seconds() == believed


def test_a_connection_that_closed_in_the_queue_does_not_hide_the_next_with_its_number(site):
    site.connect().request("POST", "/")
    site.turn_until_queued(1)
    newcomer = HTTPConnection("127.0.0.1", int(site.server.effective_port))
    site.stack.callback(newcomer.close)
    newcomer.request("POST", "/")
    site.queue[0].handle_close()
    site.turn_until_queued(2)


def test_what_waited_for_a_server_to_start_counts_from_when_it_began_to_listen():
    with ExitStack() as stack:
        site = Site(stack, last_loss=c_double(since := int(time.time()) - 5))
        link = stack.enter_context(socket.create_connection(("127.0.0.1", int(site.server.effective_port))))
        link.sendall(b"POST / HTTP/1.1\r\n\r\n")
        site.turn_until_queued(1)
        assert site.queue[0].requests[0].arrived_at.timestamp() == since


def test_an_oversized_body_is_refused_before_it_is_sent(site):
    link = site.connect()
    link.request("POST", "/", headers={"Content-Length": str(65 * 2**20)})
    site.turn_until_queued(1)
    site.queue.pop().service()
    reply = link.getresponse()
    text = reply.read().decode()
    assert reply.status == 413 and "At most 64 MB" in text and "не более 64 МБ" in text


@pytest.mark.parametrize(("most", "connections"), [(256, 78), (1024, 462), (10**6, 3000)])
def test_the_limit_of_open_files_is_raised_and_connections_fit_it(monkeypatch, most, connections):
    resource, limits = pytest.importorskip("resource"), [(256, most)]
    monkeypatch.setattr(resource, "getrlimit", lambda kind: limits[-1])
    monkeypatch.setattr(resource, "setrlimit", lambda kind, new: limits.append(new))
    assert http_server.connection_limit() == connections


def test_assets_are_kept_for_good_and_earlier_addresses_lead_to_them(client):
    address = static("css/site.css")
    reply = client.head(address)
    assert "immutable" in reply["Cache-Control"]
    for earlier in ("/static/css/site.css", "/static/0123456789ab/css/site.css"):
        assert client.get(earlier).url == address


def test_a_changed_asset_changes_every_address(tmp_path):
    (tmp_path / "page.js").write_bytes(b"one")
    before = assets.fingerprint(tmp_path)
    (tmp_path / "page.js").write_bytes(b"two")
    assert assets.fingerprint(tmp_path) != before
