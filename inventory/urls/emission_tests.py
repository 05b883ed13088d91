from django.urls import path

from ..views import abatement, cycles, emission_tests

urlpatterns = [
    path("cycles/", cycles.cycles, name="cycles"),
    path("engines/<int:pk>/tests/add/", emission_tests.add, name="test-add"),
    path("tests/<int:pk>/", emission_tests.emission_test, name="test"),
    path("tests/<int:pk>/edit/", emission_tests.edit, name="test-edit"),
    path("tests/<int:pk>/copy/", emission_tests.copy, name="test-copy"),
    path("tests/<int:pk>/delete/", emission_tests.delete, name="test-delete"),
    path("engines/<int:pk>/abatement/add/", abatement.add, name="abatement-add"),
    path("abatement/<int:pk>/edit/", abatement.edit, name="abatement-edit"),
    path("abatement/<int:pk>/delete/", abatement.delete, name="abatement-delete"),
]
