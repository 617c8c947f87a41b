"""Users, workspaces and the roles that join them."""

import uuid
from typing import Self

from django.contrib.auth.models import AbstractUser
from django.db import models, transaction
from django.utils.translation import gettext_lazy as _

from languages.catalogs import LANGUAGES
from languages.locale import UNIT_SYSTEMS


class User(AbstractUser):
    language = models.CharField(_("Language"), max_length=8, choices=LANGUAGES, blank=True)
    units = models.CharField(
        _("Units of measure"), max_length=8, choices={key: _(name) for key, name in UNIT_SYSTEMS.items()}, default="si"
    )


class Role(models.TextChoices):
    """Each role may do all that the ones above it may."""

    VIEWER = "viewer", _("Viewer")
    ENGINEER = "engineer", _("Engineer")
    ADMIN = "admin", _("Admin")


class Workspace(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(_("Name"), max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("workspace")

    def __str__(self) -> str:
        return self.name

    @classmethod
    @transaction.atomic
    def found(cls, name: str, admin: User) -> Self:
        workspace = cls.objects.create(name=name)
        Membership.objects.create(workspace=workspace, user=admin, role=Role.ADMIN)
        return workspace


class MembershipQuerySet(models.QuerySet["Membership"]):
    def of(self, workspace: Workspace) -> Self:
        return self.filter(workspace=workspace)


class Membership(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(_("Role"), max_length=16, choices=Role)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = MembershipQuerySet.as_manager()

    class Meta:
        verbose_name = _("member")
        ordering = ["created_at"]
        constraints = [models.UniqueConstraint(fields=["workspace", "user"], name="one_role_in_a_workspace")]

    def __str__(self) -> str:
        return self.user.username

    def allows(self, role: Role) -> bool:
        return Role.values.index(self.role) >= Role.values.index(role)
