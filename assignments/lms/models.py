from django.db import models

from accounts.models import User
from assignments.models import Assignment, Group, Student

MAX_ID = 255  # LTI's limit for the id of a user, a course, a link and a deployment


class SiteKey(models.Model):
    """Signs what the site sends to platforms. It is in the database, so that every machine has it."""

    private_pem = models.TextField()  # empty once it has been replaced
    public_pem = models.TextField()
    published_until = models.DateTimeField(null=True, blank=True)  # set when it is replaced

    def __str__(self) -> str:
        return "the site's key"


class Platform(models.Model):
    name = models.CharField(max_length=200)
    issuer = models.CharField(max_length=MAX_ID)
    client_id = models.CharField(max_length=MAX_ID)
    deployment_ids = models.JSONField(default=list)  # empty: any deployment of this client
    login_url = models.TextField()
    token_url = models.TextField()
    token_audience = models.TextField(blank=True)  # empty: the token's address
    key_set_url = models.TextField()
    other_origins = models.JSONField(default=list)  # where else it has pages or services
    key_set = models.JSONField(default=dict)  # as last fetched
    key_set_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "client_id"], name="one_platform_per_client")]

    def __str__(self) -> str:
        return self.name


class RegistrationLink(models.Model):
    """A one-time address by which the platform at `origin` registers the site."""

    token_hash = models.CharField(max_length=64, unique=True)
    origin = models.TextField()
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"link for {self.origin}"


class Course(models.Model):
    """A platform's course, whose students are enrolled in the group. An empty address means no such service."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="courses")
    deployment_id = models.CharField(max_length=MAX_ID)
    context_id = models.CharField(max_length=MAX_ID)
    title = models.CharField(max_length=200, blank=True)
    group = models.ForeignKey(Group, models.CASCADE, related_name="courses")
    line_items_url = models.TextField(blank=True)
    memberships_url = models.TextField(blank=True)
    scopes = models.JSONField(default=list)  # of the marks service, as the last launch granted them

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["platform", "deployment_id", "context_id"], name="one_group_per_course")
        ]

    def __str__(self) -> str:
        return self.title or self.context_id


class Link(models.Model):
    """An assignment's place in a course. Its id and line item are empty until somebody first opens it."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="links")
    resource_link_id = models.CharField(max_length=MAX_ID, blank=True)
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="links")
    line_item_url = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["course", "resource_link_id"],
                condition=~models.Q(resource_link_id=""),
                name="one_assignment_per_link",
            )
        ]

    def __str__(self) -> str:
        return f"{self.assignment} in {self.course}"

    @property
    def resource_id(self) -> str:
        """The `resourceId` of the line item that deep linking asks for."""
        return f"assignment-{self.assignment_id}"


class PlatformUser(models.Model):
    """Whose an account is on a platform. One person may have several accounts here, but only one in a group."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="users")
    subject = models.CharField(max_length=MAX_ID, db_index=True)
    user = models.ForeignKey(User, models.CASCADE, related_name="platform_users")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["platform", "user"], name="one_person_per_account")]

    def __str__(self) -> str:
        return f"{self.subject} on {self.platform}"


class FormerUser(models.Model):
    """Who had a student's account on a platform when a new activation code was issued, perhaps to shut them out.

    It opens nothing. It lasts until somebody proves that the account is theirs, or this person takes another.
    """

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    subject = models.CharField(max_length=MAX_ID)
    student = models.ForeignKey(Student, models.CASCADE, related_name="former_users")

    def __str__(self) -> str:
        return f"{self.subject} on {self.platform}"


class Launch(models.Model):
    """A launch that was accepted. It outlives its nonce, so that no process accepts it again."""

    nonce = models.CharField(max_length=64, primary_key=True)
    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    subject = models.CharField(max_length=MAX_ID)
    ticket_hash = models.CharField(max_length=64, db_index=True)  # empty once it has been used
    is_framed = models.BooleanField()
    message = models.JSONField()
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"launch from {self.platform}"
