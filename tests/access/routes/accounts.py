from tests.access.visitors import BOTH, EVERYONE, POST, SIGNED_IN, Route

ROUTES = {
    "sign_in": Route(EVERYONE, methods=BOTH),
    "sign_out": Route(EVERYONE, methods=POST),
    "activate": Route(EVERYONE, methods=BOTH),
    "teacher_link": Route(EVERYONE, "token", BOTH),
    "change_password": Route(SIGNED_IN, methods=BOTH),
}
