from django.urls import path

from ..views import _filed_forms, _forms_due, _organisation_year, _permits, fuel, yearly

urlpatterns = [
    path("sites/<int:pk>/forms/", _forms_due.forms_due, name="forms-due"),
    path("sites/<int:pk>/pek/", yearly._pek, name="pek"),
    path("sites/<int:pk>/dvos/", yearly._dvos, name="dvos"),
    path("sites/<int:pk>/form-2tp/measures/", _permits.edit_measures, name="measures"),
    path("sites/<int:pk>/fee/costs/", _permits.edit_costs, name="fee-costs"),
    path("sites/<int:pk>/permits/use/", _permits.overview, name="site-permits"),
    path("sites/<int:pk>/permits/edit/", _permits.edit_permits, name="permits-edit"),
    path("sites/<int:pk>/permits/fill/", _permits.fill, name="permits-fill"),
    path(
        "organisations/<int:pk>/declarations/<slug:region>/",
        _organisation_year.declaration,
        name="declaration",
    ),
    path("organisations/<int:pk>/fuel/", fuel._organisation_grid, name="organisation-fuel"),
    path("organisations/<int:pk>/payments/", _organisation_year.payments, name="payments"),
    path("organisations/<int:pk>/fee/", _organisation_year.fee_settings, name="fee-settings"),
    path("organisations/<int:pk>/forms/all/", _organisation_year.everything, name="year-download"),
    path("organisations/<int:pk>/forms/", _filed_forms.mark, name="filed-forms"),
    path("filed-forms/<int:pk>/", _filed_forms.filed_form, name="filed-form"),
    path("filed-forms/<int:pk>/pdf/", _filed_forms.filed_pdf, name="filed-pdf"),
]
