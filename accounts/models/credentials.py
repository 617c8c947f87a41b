"""Secrets that are shown once and stored only as hashes, and the API's memory of answered requests."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import Any, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models.people import Membership, Role
from accounts.models.stored import WorkspaceObject

INVITATION_LIFETIME = timedelta(days=7)


def digest(secret: str) -> str:
    # A fast hash is enough: the secrets are 256 random bits, not passwords.
    return hashlib.sha256(secret.encode()).hexdigest()


class Credential(WorkspaceObject):
    secret_digest = models.CharField(max_length=64, unique=True, editable=False)
    # The token that made this over the API. Revoking it ends this too.
    issued_with = models.ForeignKey("accounts.Token", models.CASCADE, null=True, related_name="+", editable=False)

    class Meta:
        abstract = True

    @classmethod
    def issue(cls, **fields: Any) -> tuple[Self, str]:
        """The stored row, and the secret that cannot be had again."""
        secret = f"pa_{secrets.token_urlsafe(32)}"
        return cls.objects.create(secret_digest=digest(secret), **fields), secret

    @classmethod
    def matching(cls, secret: str) -> models.QuerySet[Self]:
        return cls.objects.filter(secret_digest=digest(secret))


class Token(Credential):
    """Acts as its member, with the role that the member has at the time of use."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="tokens", editable=False)
    name = models.CharField(_("Name"), max_length=100)
    read_only = models.BooleanField(_("Read-only"), default=False)
    last_used_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        verbose_name = _("API token")
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name


def _invitation_expiry() -> datetime:
    return timezone.now() + INVITATION_LIFETIME


class Invitation(Credential):
    name = models.CharField(_("Who it is for"), max_length=100)
    role = models.CharField(_("Role"), max_length=16, choices=Role, default=Role.ENGINEER)
    expires_at = models.DateTimeField(default=_invitation_expiry, editable=False)
    issued_by = models.ForeignKey(Membership, models.CASCADE, null=True, related_name="+", editable=False)

    class Meta:
        verbose_name = _("invitation")
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name


class IdempotencyRecord(models.Model):
    membership = models.ForeignKey(Membership, models.CASCADE, related_name="+")
    key = models.CharField(max_length=200)
    request_digest = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    body = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["membership", "key"], name="one_answer_for_a_key")]

    def __str__(self) -> str:
        return self.key
