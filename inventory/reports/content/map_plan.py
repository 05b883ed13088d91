"""The site plan that lies under the map."""

import io
import math
from typing import NamedTuple

from PIL import Image

from calculations.method.geometry import Placing
from calculations.method.plant import SitePlanData

from ..._images import upright_image

_MOST_PIXELS_KEPT = 3600  # a sheet may show only a part of the plan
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
        image, self._height = upright_image(content, _MOST_PIXELS_KEPT)
        self._image = image.point(lambda level: level + (255 - level) * _FADING)
        self._placing = Placing.of(placing)
        corners = (self._placing.on_ground((x, y)) for x in (0, 1) for y in (0, self._height))
        xs, ys = zip(*corners, strict=True)
        self.area = Area(min(xs), min(ys), max(xs), max(ys))

    def within(self, frame: Area) -> tuple[Area, bytes] | None:
        """The part of the plan that the frame holds, with north up, as a JPEG."""
        own = self.area
        seen = Area(*map(max, own[:2], frame[:2]), *map(min, own[2:], frame[2:]))
        across, up = seen.right - seen.left, seen.top - seen.bottom
        per_metre = self._image.width / self._placing.width_m
        if min(across, up) * per_metre < 1:
            return None
        size = round(across * per_metre), round(up * per_metre)
        # A long strip, once turned, would need a far larger canvas than its own.
        shrink = math.ceil(max(size) / (2 * _MOST_PIXELS_ACROSS))
        size = math.ceil(size[0] / shrink), math.ceil(size[1] / shrink)
        image = self._north_up(seen, size, shrink)
        image.thumbnail((_MOST_PIXELS_ACROSS, _MOST_PIXELS_ACROSS), Image.Resampling.LANCZOS)
        output = io.BytesIO()
        image.save(output, "JPEG", quality=90)
        return seen, output.getvalue()

    def _north_up(self, seen: Area, size: tuple[int, int], shrink: int) -> Image.Image:
        def pixel(east: float, north: float) -> tuple[float, float]:
            right, up = self._placing.on_image((east, north))
            width, height = self._image.size
            return right * width / shrink, (1 - up / self._height) * height / shrink

        corners = (
            *pixel(seen.left, seen.top),
            *pixel(seen.left, seen.bottom),
            *pixel(seen.right, seen.bottom),
            *pixel(seen.right, seen.top),
        )
        return self._image.reduce(shrink).transform(
            size, Image.Transform.QUAD, corners, Image.Resampling.BICUBIC, fillcolor="white"
        )
