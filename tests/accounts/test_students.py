import pytest
from django.contrib.auth import get_user
from django.urls import reverse

from accounts import students

pytestmark = pytest.mark.django_db
PASSWORD = "a long sample phrase"


def activate(client, code, password=PASSWORD, repeat=PASSWORD):
    return client.post(reverse("activate"), {"code": code, "password": password, "repeat": repeat})


def sign_in(client, login, password=PASSWORD):
    client.logout()
    return client.post(reverse("sign_in"), {"username": login, "password": password})


@pytest.fixture
def user():
    return students.create_student("КН-007", "Sample student")


def test_a_code_signs_the_student_in_once_and_tells_the_login(client, user):
    code = str(user.activation)
    response = activate(client, code)
    assert get_user(client) == user
    assert "login КН-007" in str(*response.wsgi_request._messages)
    client.logout()
    assert "mistyped or has been used" in activate(client, code).text
    assert get_user(client).is_anonymous


@pytest.mark.parametrize("typed", ["ACEH-KMPT-X234", " aceh kmpt x234 ", "асен—кмрт—х2з4"])
def test_a_code_forgives_case_dashes_and_the_keyboard_layout(user, typed):
    user.activation.code = "ACEHKMPTX234"
    user.activation.save()
    assert students.find_code(typed).user == user


@pytest.mark.parametrize(("password", "repeat"), [("short", "short"), ("20242024777", "20242024777"), (PASSWORD, "x")])
def test_a_poor_password_leaves_the_code_unused(client, user, password, repeat):
    assert activate(client, str(user.activation), password, repeat).context["form"].errors
    assert students.find_code(user.activation.code)


def test_a_code_claimed_twice_at_once_sets_one_password(user):
    first, second = students.find_code(user.activation.code), students.find_code(user.activation.code)
    assert students.activate(first, PASSWORD)
    assert not students.activate(second, "another long phrase")
    user.refresh_from_db()
    assert user.check_password(PASSWORD)


def test_a_new_code_replaces_the_old_one(user):
    old = user.activation.code
    new = students.issue_code(user)
    assert students.find_code(old) is None
    assert students.find_code(str(new)).user == user


@pytest.mark.parametrize("login", ["КН-007", "кн-007", "kh-007 "])
def test_a_login_forgives_case_and_the_keyboard_layout(client, user, login):
    students.activate(user.activation, PASSWORD)
    sign_in(client, login)
    assert get_user(client) == user


def test_a_taken_login_gets_a_suffix_and_zeros_matter(user):
    logins = [students.create_student(code, "Sample").username for code in ("кн-007", "КН-007", "КН-7")]
    assert logins == ["кн-007-2", "КН-007-3", "КН-7"]


def test_accounts_made_together_get_free_logins_and_codes_of_their_own(user):
    made = students.create_students([(code, "Sample") for code in ("кн-007", "KH-007", "КН-7")])
    assert [each.username for each in made] == ["кн-007-2", "KH-007-3", "КН-7"]
    assert [students.find_code(str(each.activation)).user for each in made] == made
    assert not any(each.has_usable_password() for each in made)


def test_the_login_follows_the_code_only_until_activation(user):
    students.update_students([(user, "008", "Sample")])
    students.activate(user.activation, PASSWORD)
    students.update_students([(user, "009", "Sample")])
    assert user.username == "008"


@pytest.mark.parametrize("login", ["КН-007", "a\0b", "я" * 500])
def test_nobody_signs_in_before_activation_or_with_nonsense(client, user, login):
    assert sign_in(client, login).context["form"].errors
    assert get_user(client).is_anonymous


def test_wrong_passwords_lock_one_login_in_every_spelling_until_a_new_code_is_used(client, user):
    neighbour = students.create_student("008", "Sample neighbour")
    for each in (user, neighbour):
        students.activate(each.activation, PASSWORD)
    for login in [
        "КН-007",
        "кн-007",
        "KH-007",
        "kн-007",
        "К Н - 007",
        "КН—007",
        "ＫＨ-００７",
        " кH−007",
        "Kh‑007",
        "КН-007\xa0",
    ]:
        sign_in(client, login, "wrong")
    locked = sign_in(client, "kh-007")
    assert "Too many wrong passwords" in locked.text
    assert (locked.status_code, locked["Retry-After"]) == (429, "600")
    assert sign_in(client, "008").status_code == 302
    activate(client, str(students.issue_code(user)))
    assert sign_in(client, "кн-007").status_code == 302


def test_changing_the_password_needs_the_current_one_and_keeps_the_session(client, user):
    activate(client, str(user.activation))
    new = {"password": "another long phrase", "repeat": "another long phrase"}
    assert "not your current password" in client.post(reverse("change_password"), new | {"current": "x"}).text
    client.post(reverse("change_password"), new | {"current": PASSWORD})
    assert get_user(client).check_password("another long phrase")
