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
    assistant: tuple = ()  # the methods of THE_TEACHER's route that an assistant may use too

    def receptions(self, method):
        """What each visitor meets. The group's staff follow from its teacher, so the tables do not list them."""
        listed = dict(zip(VISITORS, self.expected, strict=True))
        is_barred = self.expected == THE_TEACHER and method not in self.assistant
        return listed | {"colleague": listed["teacher"], "assistant": FORBIDDEN if is_barred else listed["teacher"]}


class OwnersRoute(Route):
    """For what belongs to one teacher, and not to the group's staff."""

    def receptions(self, method):
        return super().receptions(method) | {"colleague": HIDDEN, "assistant": HIDDEN}


GET, POST, BOTH = ("get",), ("post",), ("get", "post")
