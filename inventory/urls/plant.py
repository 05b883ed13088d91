from django.http import HttpResponse
from django.urls import path


def _soon(request, pk=None):
    return HttpResponse("soon")


urlpatterns = [
    path("", _soon, name="home"),
    path("organisations/<int:pk>/", _soon, name="organisation"),
    path("organisations/<int:pk>/members/", _soon, name="members"),
    path("sites/<int:pk>/", _soon, name="site"),
    path("sites/<int:pk>/stacks/", _soon, name="stacks"),
    path("sites/<int:pk>/report/", _soon, name="filing"),
    path("engines/<int:pk>/", _soon, name="engine"),
]
