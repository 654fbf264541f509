from tests.access.visitors import EVERYONE, POST, Route

ROUTES = {
    "home": Route(EVERYONE),
    "health": Route(EVERYONE),
    "set_language": Route(EVERYONE, methods=POST),
}
