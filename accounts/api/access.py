"""Tokens and roles in the API."""

from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import OperationalError
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import BasePermission

from accounts.access import READING_METHODS, enter, role_needed_text
from accounts.models import Role, Token, User

LAST_USE_PRECISION = timedelta(minutes=5)


class BearerAuthentication(TokenAuthentication):
    keyword = "Bearer"

    def authenticate(self, request: Any) -> tuple[User, Token] | None:
        found = super().authenticate(request)
        if found:
            enter(request._request, found[0], found[1].membership)
        return found

    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        matching = Token.matching(key)
        token = matching.select_related("membership__user", "membership__workspace").first()
        if token is None or not token.membership.user.is_active:
            raise AuthenticationFailed(_("The token is unknown or has been revoked."))
        if token.last_used_at is None or timezone.now() - token.last_used_at > LAST_USE_PRECISION:
            with suppress(OperationalError):  # Reading goes on while the disk is full.
                matching.update(last_used_at=timezone.now())
        return token.membership.user, token


class HasRole(BasePermission):
    """Reading takes the view's `read_role`, and anything else its `change_role`."""

    def has_permission(self, request: Any, view: Any) -> bool:
        if not request.user.is_authenticated or request.membership is None:
            return False
        reading = request.method in READING_METHODS
        if not reading and isinstance(request.auth, Token) and request.auth.read_only:
            raise PermissionDenied(_("This token is read-only."))
        needed: Role = view.read_role if reading else view.change_role
        if not request.membership.allows(needed):
            raise PermissionDenied(role_needed_text(needed))
        return True
