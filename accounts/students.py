"""Students' accounts: a login made from the student code, and a password set through a one-time code."""

import secrets
from itertools import count

from django.db import IntegrityError, transaction

from accounts.models import ActivationCode, User
from accounts.spelling import folded

# Signs that both a Latin and a Cyrillic keyboard have, and that cannot be taken for one another. Twelve hold 49 bits.
ALPHABET = "ACEHKMPTX23456789"
CODE_LENGTH = 12


def free_login(wanted: str, owner: User | None = None) -> str:
    """`wanted`, with the first of -2, -3… that is needed to make it nobody else's."""
    logins = (wanted if number == 1 else f"{wanted}-{number}" for number in count(1))
    others = {"pk": owner.pk} if owner else {}
    return next(login for login in logins if not User.objects.with_login(login).exclude(**others).exists())


def create_student(student_code: str, name: str) -> User:
    while True:
        login = free_login(student_code)
        try:
            with transaction.atomic():
                user = User.objects.create_user(login, name)
        except IntegrityError:
            if not User.objects.with_login(login).exists():  # otherwise another teacher took it a moment ago
                raise
        else:
            issue_code(user)
            return user


def update_student(user: User, student_code: str, name: str) -> None:
    """The login follows the code only until the student has begun to use it."""
    user.name = name
    if not user.has_usable_password() and user.last_login is None:
        user.username = free_login(student_code, owner=user)
        user.folded_username = folded(user.username)
    user.save(update_fields=["name", "username", "folded_username"])


@transaction.atomic
def issue_code(user: User) -> ActivationCode:
    """Replaces any earlier code. The old password stops working, and with it every session that it opened."""
    user.set_unusable_password()
    user.save(update_fields=["password"])
    code = "".join(secrets.choice(ALPHABET) for _ in range(CODE_LENGTH))
    return ActivationCode.objects.update_or_create(user=user, defaults={"code": code})[0]


def plain_code(typed: str) -> str:
    return folded(typed).replace("-", "")


def find_code(typed: str) -> ActivationCode | None:
    return ActivationCode.objects.select_related("user").filter(code=plain_code(typed)).first()


def activate(activation: ActivationCode, password: str) -> bool:
    """Sets the password, unless the code has just been used or replaced."""
    activation.user.set_password(password)  # slow, so done before the database is locked
    with transaction.atomic():
        claimed, _ = ActivationCode.objects.filter(code=activation.code).delete()
        if claimed:
            activation.user.save(update_fields=["password"])
    return bool(claimed)
