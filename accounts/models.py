from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models

from accounts.spelling import folded

MAX_NAME = 200


class UserManager(BaseUserManager["User"]):
    def with_login(self, login: str) -> models.QuerySet["User"]:
        return self.filter(folded_username=folded(login))

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.with_login(username or "").get()

    def create_user(self, username: str, name: str, password: str | None = None, **flags: bool) -> "User":
        """With no password, nobody can sign in until one is chosen."""
        user = self.model(username=username, folded_username=folded(username), name=name, **flags)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    username = models.CharField(max_length=150, unique=True)
    folded_username = models.TextField(unique=True)
    name = models.CharField(max_length=MAX_NAME)
    is_teacher = models.BooleanField(default=False)
    is_sample = models.BooleanField(default=False)  # made by `serve --demo`

    objects = UserManager()

    USERNAME_FIELD = "username"


class ActivationCode(models.Model):
    """Lets a student choose a password, once. Kept readable, so that the teacher can print it again."""

    user = models.OneToOneField(User, models.CASCADE, related_name="activation")
    code = models.CharField(max_length=12, unique=True)

    def __str__(self) -> str:
        return "-".join(self.code[start : start + 4] for start in range(0, len(self.code), 4))


class TeacherLink(models.Model):
    """A one-time link that creates a teacher or, where it has a `user`, sets that teacher's password."""

    token_hash = models.CharField(max_length=64, unique=True)
    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    is_first = models.BooleanField(default=False)  # works only while the site has no teacher
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"link for {self.user or 'a new teacher'}"


class Tally(models.Model):
    """What has been used of an allowance: see `allowances`. A row whose time has passed means nothing."""

    key = models.CharField(max_length=64, primary_key=True)
    clear_at = models.FloatField(db_index=True)  # Unix time

    def __str__(self) -> str:
        return self.key
