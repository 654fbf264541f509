from tests.access.visitors import BOTH, EVERYONE, POST, Route

ROUTES = {
    "practice": Route(EVERYONE),
    "practice_problem": Route(EVERYONE, lambda site: ["c1"], BOTH),
    "practice_reading": Route(EVERYONE, lambda site: ["c1"], POST),
}
