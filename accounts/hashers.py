from django.contrib.auth.hashers import Argon2PasswordHasher


class Argon2Hasher(Argon2PasswordHasher):
    """Argon2id at OWASP's minimum. Django's own settings are too slow for a class that signs in at once."""

    memory_cost = 19 * 1024  # KiB
    time_cost = 2
    parallelism = 1
