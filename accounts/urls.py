from django.contrib.auth import views as auth_views
from django.urls import path

from accounts.views import personal, signing_in, team

app_name = "accounts"
urlpatterns = [
    path("sign-in/", auth_views.LoginView.as_view(template_name="accounts/sign_in.html"), name="sign-in"),
    path("sign-in/<int:user_id>/<slug:secret>/", signing_in.sign_in_by_link, name="sign-in-link"),
    path("sign-out/", auth_views.LogoutView.as_view(), name="sign-out"),
    path("reset/", signing_in.AskForReset.as_view(), name="reset"),
    path(
        "reset/sent/",
        auth_views.PasswordResetDoneView.as_view(template_name="accounts/reset_sent.html"),
        name="reset-sent",
    ),
    path("reset/<uidb64>/<token>/", signing_in.SetPasswordAfterReset.as_view(), name="reset-confirm"),
    path("join/<slug:secret>/", team.join, name="join"),
    path("settings/", personal.edit_settings, name="settings"),
    path("settings/password/", personal.change_password, name="password"),
    path("settings/tokens/", personal.tokens, name="tokens"),
    path("settings/tokens/<uuid:pk>/revoke/", personal.revoke_token, name="token-revoke"),
    path("workspaces/", personal.workspaces, name="workspaces"),
    path("workspaces/<uuid:pk>/open/", personal.switch_workspace, name="workspace-open"),
    path("team/", team.team, name="team"),
    path("team/rename/", team.rename_workspace, name="workspace-rename"),
    path("team/members/<uuid:pk>/role/", team.change_role, name="member-role"),
    path("team/members/<uuid:pk>/remove/", team.remove_member, name="member-remove"),
    path("team/invitations/<uuid:pk>/withdraw/", team.withdraw_invitation, name="invitation-withdraw"),
    path("history/", team.history, name="history"),
]
