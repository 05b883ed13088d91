"""The form of the site plan that lies under the map."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..models import SitePlan
from ..rules import uploads
from ._uploads import UploadForm
from .base import Section


class SitePlanForm(UploadForm):
    sections = [
        Section("", ["upload"]),
        Section(
            _("Place on the map"),
            ["left_m bottom_m width_m"],
            _(
                "In the coordinates of the sources, with north at the top of the image. "
                "The height follows from the image's proportions."
            ),
        ),
    ]
    accept = ".png,.jpg,.jpeg,image/png,image/jpeg"

    class Meta:
        model = SitePlan
        fields = ["left_m", "bottom_m", "width_m"]

    def check(self, content: bytes) -> None:
        uploads.check_image(content)

    def kind_of_file(self) -> str:
        return gettext("A PNG or JPEG image of up to %(most)s MB.")

    def set_up(self) -> None:
        super().set_up()
        if not self.instance.pk:  # two people may both find the site without a plan
            self.guard_conflicts()
