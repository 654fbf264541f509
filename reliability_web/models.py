from django.db import models


class SecretFingerprint(models.Model):
    """Tells which of the data folder's secrets this database goes with: see `management.secret_check`."""

    name = models.CharField(max_length=40, primary_key=True)
    digest = models.CharField(max_length=64)
    place = models.TextField()  # the machine and the folder that had the secret

    def __str__(self) -> str:
        return self.name
