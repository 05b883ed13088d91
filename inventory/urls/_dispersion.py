from django.urls import path

from ..views import _dispersion, _isolines, _trial

urlpatterns = [
    path("sites/<int:pk>/dispersion/", _dispersion.verdict, name="dispersion"),
    path("sites/<int:pk>/dispersion/edit/", _dispersion.edit, name="dispersion-edit"),
    path("sites/<int:pk>/dispersion/enter/", _trial.enter, name="dispersion-enter"),
    path("sites/<int:pk>/dispersion/point/", _dispersion.point, name="dispersion-point"),
    path("sites/<int:pk>/dispersion/isolines/", _isolines.isolines, name="dispersion-isolines"),
]
