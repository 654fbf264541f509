from django.contrib.auth.base_user import AbstractBaseUser
from django.db import models


class User(AbstractBaseUser):
    username = models.CharField(max_length=150, unique=True)
    name = models.CharField(max_length=200)
    is_teacher = models.BooleanField(default=False)

    USERNAME_FIELD = "username"
