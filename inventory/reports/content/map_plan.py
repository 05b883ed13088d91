"""The site plan that lies under the map."""

import io
from typing import NamedTuple

from PIL import Image, ImageOps

from calculations.method.plant import SitePlanData

_MOST_PIXELS_ACROSS = 2400  # over 350 dpi across the page
_FADING = 0.25  # towards white, so that the sources stand out


class Area(NamedTuple):
    """On the ground, in metres."""

    left: float
    bottom: float
    right: float
    top: float


class Plan:
    def __init__(self, placing: SitePlanData, content: bytes):
        image: Image.Image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
        image.thumbnail((_MOST_PIXELS_ACROSS, _MOST_PIXELS_ACROSS))
        image = ImageOps.exif_transpose(image)
        if image.mode.startswith("I"):  # 16-bit grey, which converting would clip to white
            image = image.point(lambda level: level / 256).convert("L")
        white = Image.new("RGBA", image.size, "white")
        opaque = Image.alpha_composite(white, image.convert("RGBA"))
        self._image = Image.blend(opaque, white, _FADING).convert("RGB")
        left, bottom, width = float(placing.left_m), float(placing.bottom_m), float(placing.width_m)
        self.area = Area(left, bottom, left + width, bottom + width * image.height / image.width)

    def within(self, frame: Area) -> tuple[Area, bytes] | None:
        """The part of the plan that the frame holds, as a JPEG."""
        own = self.area
        seen = Area(*map(max, own[:2], frame[:2]), *map(min, own[2:], frame[2:]))
        per_metre = self._image.width / (own.right - own.left)
        box = (
            (seen.left - own.left) * per_metre,
            (own.top - seen.top) * per_metre,
            min((seen.right - own.left) * per_metre, self._image.width),
            min((own.top - seen.bottom) * per_metre, self._image.height),
        )
        size = round(box[2] - box[0]), round(box[3] - box[1])
        if min(size) < 1:
            return None
        output = io.BytesIO()
        self._image.resize(size, box=box).save(output, "JPEG", quality=90)
        return seen, output.getvalue()
