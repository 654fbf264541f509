from tests.access.visitors import BOTH, EVERYONE, POST, Route

ROUTES = {
    "catalogue": Route(EVERYONE),
    "calculator": Route(EVERYONE, "calculator", BOTH),
    "openapi": Route(EVERYONE),
    "calculator_api": Route(EVERYONE, "calculator", POST),
}
