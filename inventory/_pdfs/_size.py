"""Bounds what a PDF unpacks to. Pictures do not count: they are copied as they are packed."""

from collections import Counter

import pikepdf

MOST_UNPACKED_BYTES = 200 * 2**20

_LZW = ("/LZWDecode", "/LZW")
_LZW_CLEAR, _LZW_END = 256, 257

# These hold for the whole process, and so also while a file is being opened.
pikepdf.settings.set_qpdf_limits(
    flate_max_memory=MOST_UNPACKED_BYTES,
    run_length_max_memory=MOST_UNPACKED_BYTES,
    png_max_memory=MOST_UNPACKED_BYTES,
    tiff_max_memory=MOST_UNPACKED_BYTES,
)


class TooLargeError(Exception):
    pass


def check_unpacked_size(pdf: pikepdf.Pdf) -> None:
    # The report holds a page's content once for each time that it is used.
    uses = Counter(
        part.objgen
        for page in pdf.pages
        for part in _listed(page.obj.get("/Contents"))
        if isinstance(part, pikepdf.Stream)
    )
    room = MOST_UNPACKED_BYTES
    for stream in pdf.objects:
        if isinstance(stream, pikepdf.Stream) and (
            stream.objgen in uses or stream.get("/Subtype") != "/Image"
        ):
            room -= _size(pdf, stream, room) * max(uses[stream.objgen], 1)
            if room < 0:
                raise TooLargeError


def _listed(value: object) -> list[object]:
    return list(value.as_list()) if isinstance(value, pikepdf.Array) else [value]


def _size(pdf: pikepdf.Pdf, stream: pikepdf.Stream, room: int) -> int:
    filters = _listed(stream.get("/Filter"))
    try:
        for index in (index for index, name in enumerate(filters) if name in _LZW):
            packed = pdf.make_stream(stream.read_raw_bytes(), Filter=filters[:index]).read_bytes()
            parameters = [*_listed(stream.get("/DecodeParms")), *[None] * index][index]
            is_late = isinstance(parameters, pikepdf.Dictionary) and not parameters.get(
                "/EarlyChange", 1
            )
            if _lzw_size(packed, room, early=not is_late) > room:
                raise TooLargeError
        return len(memoryview(stream.get_stream_buffer()))
    except (pikepdf.PikepdfError, RuntimeError) as error:
        if "memory limit" in " ".join([str(error), *pdf.get_warnings()]):
            raise TooLargeError from None
        return 0  # a viewer passes over a damaged font or profile; pages are tried later


def _lzw_size(packed: bytes, room: int, *, early: bool) -> int:
    """Counted without unpacking, since qpdf has no limit for this old filter."""
    lengths = [1] * (_LZW_END + 1)  # of the string for each code
    size = previous = bits = held = 0
    for byte in packed:
        bits, held = bits << 8 | byte, held + 8
        width = min((len(lengths) + early).bit_length(), 12)
        if held < width:
            continue
        held -= width
        code, bits = bits >> held, bits & ((1 << held) - 1)
        if code == _LZW_CLEAR:
            del lengths[_LZW_END + 1 :]
            previous = 0
            continue
        if previous and len(lengths) < 4096:
            lengths.append(previous + 1)
        if code == _LZW_END or code >= len(lengths) or size > room:
            break
        previous = lengths[code]
        size += previous
    return size
