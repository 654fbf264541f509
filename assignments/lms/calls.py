"""Every request that the site sends to a platform goes through `call`."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from time import monotonic
from typing import Any
from urllib.parse import urljoin

import requests
import urllib3
from pylti1p3.service_connector import ServiceConnector

from assignments.lms.addresses import belongs_to
from assignments.lms.keys import registration_with
from assignments.lms.models import Platform

SILENCE_SECONDS = 10
TOTAL_SECONDS = 30
MAX_REPLY = 8 * 2**20
MAX_DETAIL = 300

_tokens: dict[tuple[str, ...], tuple[str, float]] = {}  # each with the time until which it is used


class Failure(StrEnum):
    FOREIGN = "foreign"  # not an address of the platform, so nothing was sent
    UNREACHABLE = "unreachable"  # no connection, or too slow
    REFUSED = "refused"  # any status but 2xx, a redirect too
    NO_TOKEN = "no_token"  # the platform refused an access token
    TOKEN_ADDRESS = "token_address"  # what answers there is no token service
    UNREADABLE = "unreadable"  # too long, or not the JSON that was expected


class CallFailed(Exception):
    def __init__(self, failure: Failure, detail: str = "", status: int = 0) -> None:
        self.failure, self.status = failure, status
        self.detail = "".join(sign if sign.isprintable() else " " for sign in detail[:MAX_DETAIL]).strip()
        super().__init__(" ".join(str(part) for part in (failure, status, self.detail) if part))


@dataclass(frozen=True)
class Reply:
    status: int
    content: bytes
    next_url: str  # of the next page, if there is one
    ok = True  # the library asks

    def json(self) -> Any:
        try:
            return json.loads(self.content)
        except (ValueError, RecursionError):
            raise CallFailed(Failure.UNREADABLE, "not JSON") from None


def call(platform: Platform, method: str, url: str, headers: Mapping[str, str] | None = None, **body: Any) -> Reply:
    """`body` is `data` or `json`, as in `requests`. No redirect is followed."""
    if not belongs_to(platform, url):
        raise CallFailed(Failure.FOREIGN, url)
    deadline, content = monotonic() + TOTAL_SECONDS, bytearray()
    headers = {"User-Agent": "reliability-web", "Accept": "application/json", **(headers or {})}
    try:
        with requests.Session() as session:
            request = requests.Request(method, url, headers, **body).prepare()
            options: Any = session.merge_environment_settings(url, {}, True, None, None)  # proxies, certificates
            # The session itself would read the whole body of a redirect, even one that it does not follow.
            with session.get_adapter(url).send(request, timeout=SILENCE_SECONDS, **options) as response:
                while piece := response.raw.read1(2**16, decode_content=True):
                    content += piece
                    if len(content) > MAX_REPLY:
                        raise CallFailed(Failure.UNREADABLE, "too long")
                    if monotonic() > deadline:
                        raise CallFailed(Failure.UNREACHABLE, "too slow")
        following = response.links.get("next", {}).get("url", "")
        following = following and urljoin(url, following)
    except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
        raise CallFailed(Failure.UNREACHABLE, type(error).__name__) from error
    if not 200 <= response.status_code < 300:
        words = content.decode(errors="replace").strip()
        words = "" if words.startswith("<") else words  # the markup of an error page tells a teacher nothing
        raise CallFailed(Failure.REFUSED, words or response.reason, response.status_code)
    return Reply(response.status_code, bytes(content), following)


def call_service(
    platform: Platform,
    scopes: Sequence[str],
    method: str,
    url: str,
    headers: Mapping[str, str] | None = None,
    **body: Any,
) -> Reply:
    """As `call`, with an access token. One that the platform no longer takes is replaced, once."""
    if not belongs_to(platform, url):
        raise CallFailed(Failure.FOREIGN, url)
    key = (platform.token_url, platform.client_id, *sorted(scopes))

    def send(token: str) -> Reply:
        return call(platform, method, url, {**(headers or {}), "Authorization": f"Bearer {token}"}, **body)

    token, good_until = _tokens.get(key, ("", 0.0))
    if monotonic() < good_until:
        try:
            return send(token)
        except CallFailed as failed:
            if failed.status != 401:
                raise
    return send(_TokenSource(platform, key).new_token(scopes))


def _token_failure(failed: CallFailed) -> Failure:
    """Never `REFUSED`, whose status would be taken for the service's own."""
    if failed.failure is Failure.UNREACHABLE or failed.status in (408, 429) or failed.status >= 500:
        return Failure.UNREACHABLE
    return Failure.NO_TOKEN if failed.status in (400, 401, 403) else Failure.TOKEN_ADDRESS


class _TokenSource(ServiceConnector):
    """The library signs the request for a token, and posts it through this object in place of a session."""

    def __init__(self, platform: Platform, key: tuple[str, ...]) -> None:
        super().__init__(registration_with(platform), self)  # type: ignore[arg-type]
        self.platform, self.key = platform, key

    def new_token(self, scopes: Sequence[str]) -> str:
        _tokens.pop(self.key, None)
        try:
            return self.get_access_token(scopes)
        except (KeyError, TypeError, ValueError):
            raise CallFailed(Failure.TOKEN_ADDRESS, "no access token") from None
        except CallFailed as failed:
            raise CallFailed(_token_failure(failed), failed.detail, failed.status) from None

    def post(self, url: str, data: Mapping[str, str]) -> Reply:
        return call(self.platform, "POST", url, data=data)

    def _get_cached_access_token(self, scope_key: str) -> None:
        return None

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        _tokens[self.key] = access_token, monotonic() + float(expires_in) - 2 * TOTAL_SECONDS
