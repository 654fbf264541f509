"""The two calls of LTI's Assignment and Grade Services that we make."""

import json
from typing import Any

from assignments.lms.calls import call_service
from assignments.lms.models import Link, Platform
from assignments.lms.paging import whole_list

SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/"
READING_SCOPES = (f"{SCOPE}lineitem.readonly", f"{SCOPE}lineitem")
SCORE_TYPE = "application/vnd.ims.lis.v1.score+json"
LINE_ITEMS_TYPE = "application/vnd.ims.lis.v2.lineitemcontainer+json"


def post_score(platform: Platform, line_item_url: str, score: dict[str, Any]) -> None:
    path, mark, query = line_item_url.partition("?")  # Moodle's ends in `?type_id=1`
    url = f"{path.rstrip('/')}/scores{mark}{query}"
    call_service(platform, [f"{SCOPE}score"], "POST", url, {"Content-Type": SCORE_TYPE}, data=json.dumps(score))


def find_line_item(link: Link) -> str:
    """For a link whose launches have named none. Empty if there is none: the teacher may not want a column."""
    course = link.course
    scope = next((each for each in READING_SCOPES if each in course.scopes), None)
    if not (scope and course.line_items_url):
        return ""
    listed = whole_list(course.platform, scope, course.line_items_url, LINE_ITEMS_TYPE)
    if link.resource_link_id:
        listed = [each for each in listed if each.get("resourceLinkId") == link.resource_link_id]
    else:  # an activity that is known under another assignment keeps its column until it is opened
        taken = set(course.links.exclude(resource_link_id="").values_list("resource_link_id", flat=True))
        listed = [each for each in listed if str(each.get("resourceLinkId")) not in taken]
    ours = [each for each in listed if each.get("resourceId") == link.resource_id]
    found = ours or (listed if link.resource_link_id else [])
    return next((each["id"] for each in found if isinstance(each.get("id"), str) and each["id"].isprintable()), "")
