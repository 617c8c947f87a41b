"""Ways in: a password, a one-time link, a password reset."""

from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from accounts.models import User
from accounts.models.credentials import digest
from accounts.onboarding import SignInTokens
from accounts.refusals import refusal

SIGNED_IN_BY_LINK = "signed_in_by_link"
RESET_MAIL_PAUSE_S = 300


def sign_in(request: HttpRequest, user: User) -> None:
    auth.login(request, user, "django.contrib.auth.backends.ModelBackend")


@login_not_required
@never_cache
@require_GET
def sign_in_by_link(request: HttpRequest, user_id: int, secret: str) -> HttpResponse:
    user = User.objects.filter(pk=user_id, is_active=True).first()
    if user and SignInTokens().check_token(user, secret):
        sign_in(request, user)
        request.session[SIGNED_IN_BY_LINK] = True
    elif user is None or request.user != user:
        text = _("This link has been used or has expired. The command “pumpaudit sign-in-link NAME” prints a new one.")
        return refusal(request, 403, text)
    return redirect(settings.LOGIN_REDIRECT_URL)


class AskForReset(auth_views.PasswordResetView):
    template_name = "accounts/reset_ask.html"
    email_template_name = "accounts/reset_mail.txt"
    subject_template_name = "accounts/reset_subject.txt"
    success_url = reverse_lazy("accounts:reset-sent")

    @property
    def extra_email_context(self) -> dict[str, str]:  # type: ignore[override]
        return {"site_url": settings.SITE_URL}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:  # type: ignore[override]
        if not settings.SENDS_MAIL:
            return render(request, "accounts/reset_without_mail.html")
        return super().get(request, *args, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        key = f"reset:{digest(form.cleaned_data['email'].lower())}"
        if settings.SENDS_MAIL and cache.add(key, True, RESET_MAIL_PAUSE_S):
            return super().form_valid(form)
        return redirect(self.get_success_url())


class SetPasswordAfterReset(auth_views.PasswordResetConfirmView):
    template_name = "accounts/reset_confirm.html"
    post_reset_login = True
    post_reset_login_backend = "django.contrib.auth.backends.ModelBackend"
    success_url = settings.LOGIN_REDIRECT_URL
