"""Students' accounts: a login made from the student code, and a password set through a one-time code."""

import secrets
from collections.abc import Sequence
from itertools import count

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db import IntegrityError, transaction

from accounts.models import ActivationCode, User
from accounts.spelling import folded

# Signs that both a Latin and a Cyrillic keyboard have, and that cannot be taken for one another. Twelve hold 49 bits.
ALPHABET = "ACEHKMPTX23456789"
CODE_LENGTH = 12


def free_login(wanted: str) -> str:
    user = User()
    _choose_logins([(user, wanted)])
    return user.username


def _choose_logins(wanted: Sequence[tuple[User, str]]) -> None:
    """Gives each their wanted login, with the first of -2, -3… that makes it nobody else's. Saves nothing."""
    chosen, endings = set(), (f"-{number}" if number > 1 else "" for number in count(1))
    while wanted:
        ending, left = next(endings), []
        keys = [folded(login + ending) for _user, login in wanted]
        holders = dict(User.objects.filter(folded_username__in=keys).values_list("folded_username", "pk"))
        for (user, login), key in zip(wanted, keys, strict=True):
            if key in chosen or holders.get(key, user.pk) != user.pk:
                left.append((user, login))
            else:
                user.username, user.folded_username = login + ending, key
                chosen.add(key)
        wanted = left


def create_student(student_code: str, name: str) -> User:
    return create_students([(student_code, name)])[0]


def create_students(people: Sequence[tuple[str, str]]) -> list[User]:
    """An account with an activation code for each student code and name, in a few queries."""
    while True:
        users = [User(name=name, password=UNUSABLE_PASSWORD_PREFIX + secrets.token_hex(20)) for _code, name in people]
        _choose_logins([(user, code) for user, (code, _name) in zip(users, people, strict=True)])
        try:
            with transaction.atomic():
                User.objects.bulk_create(users)
                ActivationCode.objects.bulk_create(ActivationCode(user=user, code=_new_code()) for user in users)
        except IntegrityError:
            if not User.objects.filter(folded_username__in=[user.folded_username for user in users]).exists():
                raise  # otherwise another teacher took a login a moment ago
        else:
            return users


def update_students(people: Sequence[tuple[User, str, str]]) -> None:
    """Gives each account a student code and name. The login follows the code only until the student has used it."""
    earlier = {user: user.username for user, _code, _name in people}
    _choose_logins(
        [(user, code) for user, code, _name in people if not (user.has_usable_password() or user.last_login)]
    )
    for user, _code, name in people:
        user.name = name
    User.objects.bulk_update(earlier, ["name"], batch_size=200)
    renamed = [user for user, login in earlier.items() if user.username != login]
    User.objects.bulk_update(renamed, ["username", "folded_username"], batch_size=200)


def _new_code() -> str:
    return "".join(secrets.choice(ALPHABET) for _ in range(CODE_LENGTH))


@transaction.atomic
def issue_code(user: User) -> ActivationCode:
    """Replaces any earlier code. The old password stops working, and with it every session that it opened."""
    user.set_unusable_password()
    user.save(update_fields=["password"])
    return ActivationCode.objects.update_or_create(user=user, defaults={"code": _new_code()})[0]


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
