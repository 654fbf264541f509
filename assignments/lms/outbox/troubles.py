"""Why a mark did not arrive, and what the teacher can do about it."""

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from assignments.lms.calls import CallFailed, Failure


class Trouble(TextChoices):
    """The values are stored, so they never change."""

    DOWN = "down", _("The platform does not answer. The marks will go when it is back.")
    NO_TOKEN = (
        "no_token",
        _("The platform does not let this site send marks. Ask its administrator to turn on the tool’s grade service."),
    )
    TOKEN_ADDRESS = (
        "token_address",
        _("The platform gives no access token at its registered address. Tell this site’s administrator."),
    )
    FORBIDDEN = "forbidden", _("The course does not accept marks from this activity. Check the activity’s settings.")
    FOREIGN = (
        "foreign",
        _("The course gave an address that is not the registered platform’s. Tell this site’s administrator."),
    )
    NO_COLUMN = (
        "no_column",
        _(
            "The course has no grade column for this activity. Let the activity accept grades, and open it once. "
            "If you have deleted it, stop sending."
        ),
    )
    NEWER = (
        "newer",
        _("The platform has a mark with a later time. If this lasts, the clock of one of the two servers is wrong."),
    )
    NOT_A_STUDENT = (
        "not_a_student",
        _("The platform refused the mark. Check that this person is enrolled in the course as a student."),
    )
    REFUSED = "refused", _("The platform refused the mark.")


OF_PLATFORM = (Trouble.DOWN, Trouble.NO_TOKEN, Trouble.TOKEN_ADDRESS)
OF_COLUMN = (Trouble.FORBIDDEN, Trouble.FOREIGN, Trouble.NO_COLUMN)

_BY_FAILURE = {
    Failure.FOREIGN: Trouble.FOREIGN,
    Failure.NO_TOKEN: Trouble.NO_TOKEN,
    Failure.TOKEN_ADDRESS: Trouble.TOKEN_ADDRESS,
}
# Not 500, which may be about one student and must not hold up the rest.
_BY_STATUS = {
    **dict.fromkeys([408, 429, 502, 503, 504], Trouble.DOWN),
    **dict.fromkeys([404, 410], Trouble.NO_COLUMN),
    **dict.fromkeys([401, 403], Trouble.FORBIDDEN),
    409: Trouble.NEWER,
    400: Trouble.NOT_A_STUDENT,  # Moodle
    422: Trouble.NOT_A_STUDENT,  # Canvas
}


def trouble_of(failed: CallFailed) -> Trouble:
    if failed.failure is not Failure.REFUSED:
        return _BY_FAILURE.get(failed.failure, Trouble.DOWN)
    if failed.status == 400 and "timestamp" in failed.detail:  # Canvas
        return Trouble.NEWER
    return _BY_STATUS.get(failed.status, Trouble.REFUSED)
