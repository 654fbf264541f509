from tests.access.visitors import EVERYONE, POST, Route

ROUTES = {"read_lives": Route(EVERYONE, methods=POST)}
