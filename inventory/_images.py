"""Opens a user's PNG or JPEG the same way at upload and in the report."""

import io
import struct
import warnings

from PIL import Image, ImageFile

_ORIENTATION_TAG = 0x0112
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


def upright_image(
    content: bytes, most_across: int, most_pixels: int | None = None
) -> tuple[Image.Image, float]:
    """As a browser shows it on white, in grey or RGB; and its height in widths before shrinking."""
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # importing WeasyPrint turns it on
    with warnings.catch_warnings(action="ignore"):
        image: Image.Image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
        turn = _turn(image.info.get("exif"))
    if most_pixels and image.width * image.height > most_pixels:
        raise Image.DecompressionBombError
    size = image.size
    image = _opaque(image)  # first: Pillow shrinks 1-bit and palette images by dropping lines
    image.load()
    image.thumbnail((most_across, most_across), Image.Resampling.LANCZOS)
    if turn is not None:
        image = image.transpose(turn)
    width, height = size[::-1] if turn in [_TURNS[n] for n in (5, 6, 7, 8)] else size
    return image, height / width


def _turn(exif: bytes | None) -> Image.Transpose | None:
    tags = Image.Exif()
    try:
        tags.load(exif or b"")
        return _TURNS.get(tags.get(_ORIENTATION_TAG, 1))
    except (SyntaxError, ValueError, TypeError, OSError, struct.error):  # viewers ignore it too
        return None


def _opaque(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16-bit grey, which converting would clip to white
        return image.point(lambda level: level / 257).convert("L")
    if image.has_transparency_data:
        layer, white = image.convert("RGBA"), Image.new("RGB", image.size, "white")
        white.paste(layer, mask=layer)
        return white
    mode = "L" if image.mode in ("1", "L") else "RGB"
    return image if image.mode == mode else image.convert(mode)
