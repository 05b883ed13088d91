"""The administrator's pages for reference data. Plant data is never registered here."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from . import _tanks, abatement, coefficients, cycles, editions, limits, substances

__all__ = ["_tanks", "abatement", "coefficients", "cycles", "editions", "limits", "substances"]

admin.site.site_header = admin.site.site_title = _("Diesel Inventory")
admin.site.index_title = _("Administration")
admin.site.enable_nav_sidebar = False  # the grids need its width
admin.site.empty_value_display = "—"
