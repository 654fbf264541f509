from tests.access.visitors import EVERYONE, POST, Route

ROUTES = {
    "catalogue": Route(EVERYONE),
    "calculator": Route(EVERYONE, "calculator"),
    "calculator_api": Route(EVERYONE, "calculator", POST),
}
