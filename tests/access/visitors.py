"""What the tables in `routes` are written with."""

from collections.abc import Callable
from dataclasses import dataclass

VISITORS = ("anonymous", "student", "classmate", "outside student", "teacher", "another teacher")
IN, SIGN_IN, FORBIDDEN, HIDDEN = "let in", "sent to sign in", 403, 404

EVERYONE = (IN, IN, IN, IN, IN, IN)
SIGNED_IN = (SIGN_IN, IN, IN, IN, IN, IN)
STUDENTS = (SIGN_IN, IN, IN, IN, FORBIDDEN, FORBIDDEN)
THE_GROUP = (SIGN_IN, IN, IN, HIDDEN, FORBIDDEN, FORBIDDEN)
TEACHERS = (SIGN_IN, FORBIDDEN, FORBIDDEN, FORBIDDEN, IN, IN)
THE_TEACHER = (SIGN_IN, FORBIDDEN, FORBIDDEN, FORBIDDEN, IN, HIDDEN)


@dataclass
class Route:
    expected: tuple
    argument: str | Callable = ""  # one of the sample site's, or a function from those to a list of arguments
    methods: tuple = ("get",)
    assistant: str | int | None = None  # None: treated as the teacher is, or forbidden

    def receptions(self):
        """What each visitor may meet. The group's staff follow from its teacher, so the tables do not list them."""
        listed = {visitor: {expected} for visitor, expected in zip(VISITORS, self.expected, strict=True)}
        assistant = {self.assistant} if self.assistant else listed["teacher"] | {FORBIDDEN}
        return listed | {"colleague": listed["teacher"], "assistant": assistant}


POST, BOTH = ("post",), ("get", "post")
