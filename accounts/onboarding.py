"""Letting users in from the server's own command line, with no default password."""

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse

from accounts.models import Membership, User, Workspace
from modeling.messages import InputError, message


class SignInTokens(PasswordResetTokenGenerator):
    """A token stops working at the user's next sign-in, and so works once."""

    key_salt = "pumpaudit.sign-in-link"

    def _make_hash_value(self, user: AbstractBaseUser, timestamp: int) -> str:
        return f"{user.pk}{user.password}{user.last_login}{timestamp}"


def sign_in_path(user: User) -> str:
    return reverse("accounts:sign-in-link", args=[user.pk, SignInTokens().make_token(user)])


@transaction.atomic
def member_named(name: str) -> Membership:
    """The user's first membership. A missing user is made, and a user with no workspace gets one."""
    try:
        User._meta.get_field("username").clean(name, None)
    except ValidationError:
        raise InputError("NAME", message("A user name has up to 150 letters, digits and @ . + - _ signs.")) from None
    user = User.objects.filter(username=name).first() or User.objects.create_user(name)
    if not user.memberships.exists():
        Workspace.found(name, user)
    return user.memberships.earliest("created_at")
