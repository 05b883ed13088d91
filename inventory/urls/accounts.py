from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.i18n import set_language

from ..views import accounts

urlpatterns = [
    path("setup/<slug:token>/", accounts.setup, name="setup"),
    path("sign-in/", accounts.SignIn.as_view(), name="login"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="logout"),
    path("account/", accounts.own_details, name="account"),
    path("password/", accounts.ChangePassword.as_view(), name="password_change"),
    path("password/forgotten/", accounts.forgotten_password, name="password_reset"),
    path(
        "password/new/<uidb64>/<token>/",
        accounts.SetNewPassword.as_view(),
        name="password_reset_confirm",
    ),
    path("language/", login_not_required(set_language), name="set_language"),
]
