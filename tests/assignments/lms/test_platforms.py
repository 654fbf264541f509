"""Registering a platform, and calling it."""

from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from assignments.lms import calls, registering
from assignments.lms.addresses import origin_of
from assignments.lms.calls import CallFailed, Failure, call, call_service
from assignments.lms.models import Platform, SiteKey
from tests.assignments.lms.platform import CLIENT, LoopbackPlatform, LoopbackServer, as_json


@pytest.fixture
def lms(db):
    with LoopbackPlatform() as lms:
        yield lms


@pytest.fixture
def stranger():
    with LoopbackServer() as server:
        yield server
    assert server.seen == []


def command(*arguments):
    call_command("lms", *arguments, stdout=(printed := StringIO()))
    return printed.getvalue().strip()


def failure(*arguments):
    with pytest.raises(CallFailed) as failed:
        call(*arguments)
    return failed.value.failure


def test_with_no_platform_there_is_no_key_and_no_frame(db, client):
    assert client.get("/lti/keys/").json() == {"keys": []} and not SiteKey.objects.exists()
    response = client.get("/lti/login/", {"iss": "https://lms.example", "login_hint": "1"})
    assert response.status_code == 400 and "frame-ancestors 'none'" in response["Content-Security-Policy"]


def test_an_address_registers_the_invited_platform_once(lms, stranger, client):
    address = command("invite", lms.url, "--url", "")
    query = {"openid_configuration": f"{lms.url}/configuration", "registration_token": "sample-token"}
    for wrong in ({"openid_configuration": f"{stranger.url}/configuration"}, {"registration_token": "old"}):
        assert client.get(address, query | wrong).status_code == 400
    right = lms.configuration
    for wrong in ({"issuer": stranger.url}, {"registration_endpoint": stranger.url}, {"jwks_uri": 5}):
        lms.configuration = right | wrong
        assert client.get(address, query).status_code == 400
    lms.configuration = right
    assert [client.get(address, query).status_code for _ in range(2)] == [200, 404]
    assert list(Platform.objects.values_list("issuer", "client_id", "deployment_ids")) == [(lms.url, CLIENT, ["1"])]
    assert [set(key) & {"d", "n"} for key in client.get("/lti/keys/").json()["keys"]] == [{"n"}]


def test_a_platform_is_added_changed_and_removed_by_hand(db):
    site = "https://lms.example"
    arguments = ["add", "--issuer", site, "--client-id", "7", "--login-url", site, "--token-url", site, "--key-set-url"]
    with pytest.raises(CommandError, match="https"):
        command(*arguments, "lms.example/keys")
    command(*arguments, f"{site}/keys")
    command(*arguments, f"{site}/keys", "--name", "Moodle")
    assert f"Moodle, {site}, client 7" in command("list")
    command("remove", str(Platform.objects.get().pk))
    assert not Platform.objects.exists()


def test_a_new_key_signs_and_the_old_one_is_published_for_a_while(lms, client):
    def published():
        keys = client.get("/lti/keys/").json()
        lms.registration.set_tool_key_set(keys)
        return [key["kid"] for key in keys["keys"]]

    with pytest.raises(CommandError, match="no key yet"):
        command("rotate-key")
    platform, [first] = lms.register(), published()
    assert f"Key {first}: replaced" in command("rotate-key")
    second, old = published()
    assert old == first and SiteKey.objects.exclude(private_pem="").count() == 1
    command("rotate-key", "--overlap", "0")
    [third] = published()
    assert third not in (first, second)
    assert call_service(platform, registering.SCOPES, "GET", f"{lms.url}/keys").ok


def test_only_a_plain_address_has_an_origin():
    assert origin_of("HTTPS://LMS.example:443/a?b=1") == "https://lms.example"
    odd = ["http://lms.example", "https://a.example@b.example", "https://a.example\\@b.example", "https://a.example\n"]
    assert {origin_of(each) for each in odd} == {""}


def test_a_call_stays_with_the_platform_and_within_limits(lms, stranger, monkeypatch):
    platform = lms.register()
    lms.routes["/away"] = lambda request: (302, {"Location": stranger.url}, "")
    assert failure(platform, "GET", stranger.url) is Failure.FOREIGN
    assert failure(platform, "GET", f"{lms.url}/away") is Failure.REFUSED
    monkeypatch.setattr(calls, "TOTAL_SECONDS", -1)
    assert failure(platform, "GET", f"{lms.url}/keys") is Failure.UNREACHABLE
    monkeypatch.setattr(calls, "MAX_REPLY", 100)
    assert failure(platform, "GET", f"{lms.url}/keys") is Failure.UNREADABLE


def test_a_token_is_kept_until_the_platform_drops_it(lms):
    platform, statuses = lms.register(), iter([200, 200, 401, 200])

    def service(request):
        assert lms.conf.validate_token(request.headers["Authorization"].split()[1], registering.SCOPES)
        return as_json({}, next(statuses))

    lms.routes["/service"] = service
    for _ in range(3):
        assert call_service(platform, registering.SCOPES, "GET", f"{lms.url}/service").json() == {}
    assert [each.path for each in lms.seen].count("/token") == 2
