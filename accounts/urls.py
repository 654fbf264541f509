from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from accounts import views
from accounts.forms import SignInForm

urlpatterns = [
    path("sign-in/", LoginView.as_view(template_name="accounts/sign_in.html", form_class=SignInForm), name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
    path("activate/", views.activate, name="activate"),
    path("password/", views.change_password, name="change_password"),
    path("welcome/<slug:token>/", views.teacher_link, name="teacher_link"),
]
