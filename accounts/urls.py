from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts import views

urlpatterns = [
    path("sign-in/", views.SignInView.as_view(), name="sign_in"),
    path("sign-out/", LogoutView.as_view(), name="sign_out"),
    path("activate/", views.activate, name="activate"),
    path("password/", views.change_password, name="change_password"),
    path("welcome/<slug:token>/", views.teacher_link, name="teacher_link"),
]
