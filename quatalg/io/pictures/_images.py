"""Decoding images, upright and at their full depth.

Pillow does most of it. It cuts colour to 8 bits, so deeper TIFF goes to tifffile and PNG to FFmpeg.
"""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...core._checks import optional_module
from ...core._errors import QuatalgError
from ...core._kernels import Array
from .._reading import decoding, doubt, require_size

IMAGES = {
    ".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".gif": "GIF", ".bmp": "BMP",
    ".tif": "TIFF", ".tiff": "TIFF", ".webp": "WEBP", ".ppm": "PPM",
}  # fmt: skip
# Encoders merge a frame with an equal one before it. A saved animation therefore states its count.
FRAME_MILLISECONDS = 80
COUNT_MARK = "quatalg frames="

_ORIENTATION, _PHOTOMETRIC = 274, 262
_WHITE_IS_ZERO, _RGB = 0, 2
_TIFF_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_CUT = "{} has 16 bits a colour, and was read with 8; {}"


def image_frames(path: Path, files: int) -> Iterator[Array]:
    """Each frame as (row, column, 3). `files` is how many such images will be read."""
    with path.open("rb") as file:
        start = file.read(26)
    with decoding("an image"):
        frames = _deep_tiff(path, files) if start.startswith(_TIFF_STARTS) else []
        frames = frames or _by_pillow(path, files, start[24:] in (b"\x10\2", b"\x10\4", b"\x10\6"))
    yield from frames


def _by_pillow(path: Path, files: int, deep_if_png: bool) -> list[Array]:
    Image = optional_module("PIL.Image", "reading an image", extra="io")
    ImageOps = optional_module("PIL.ImageOps", "reading an image", extra="io")
    # Given a name, Pillow maps an uncompressed file, and scrambles it if it is also turned.
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)
        try:
            image = Image.open(file, formats=sorted(set(IMAGES.values())))
        except Image.DecompressionBombError as error:
            raise QuatalgError(f"its header claims too many pixels: {error}") from None
        # A photograph from a phone may carry a depth map or a preview as a second frame.
        count = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
        mark = re.search(
            COUNT_MARK + "([0-9]{1,9})", str([image.info.get(k) for k in ("comment", "xmp")])
        )
        stated = int(mark[1]) if mark else 0
        require_size([image.height, image.width, max(count, stated) * files], 32, "its header")
        if image.format == "GIF" and not path.read_bytes().rstrip(b"\0\r\n").endswith(b"\0;"):
            raise QuatalgError("it is truncated: the GIF has no end mark")
        if image.format == "PNG" and deep_if_png:
            if count == 1:
                return [_upright(_deep_png(path), image.getexif().get(_ORIENTATION, 1))]
            doubt(_CUT.format(path.name, "save its frames as separate files"))
        frames, repeats = [], []
        # An animated PNG may begin with a still for viewers that cannot animate.
        for n in range(bool(image.info.get("default_image")) and count > 1, count):
            image.seek(n)
            frames.append(_rgb(ImageOps.exif_transpose(image)))
            repeats.append(round(image.info.get("duration", 0) / FRAME_MILLISECONDS))
            if (
                image.mode.startswith("I")
                and getattr(image, "tag_v2", {}).get(_PHOTOMETRIC) == _WHITE_IS_ZERO
            ):
                frames[-1] = ~frames[-1]
    repeats = [stated] if len(frames) == 1 else repeats
    if stated and sum(repeats) == stated:
        return [frame for frame, times in zip(frames, repeats, strict=True) for _ in range(times)]
    return frames


def _rgb(image: Any) -> Array:
    """Pillow's own conversion would clip grey images of more than 8 bits."""
    if image.mode == "F" or image.mode.startswith("I"):
        return np.stack([_checked_depth(np.asarray(image))] * 3, axis=-1)
    return np.asarray(image.convert("RGBA"))[..., :3]


def _checked_depth(pixels: Array) -> Array:
    if pixels.dtype.kind == "f":
        return pixels
    if pixels.dtype.kind not in "iu" or not 0 <= pixels.min() <= pixels.max() < 2**16:
        raise QuatalgError("its pixels have more than 16 bits; save it as a .npy array")
    return pixels.astype(np.uint16)


def _deep_png(path: Path) -> Array:
    av = optional_module("av", "reading a 16-bit image", extra="io")
    decoder = av.CodecContext.create("png", "r")
    frame = [*decoder.decode(av.Packet(path.read_bytes())), *decoder.decode(None)][0]
    rows = np.frombuffer(frame.planes[0], ">u2").reshape(frame.height, -1)
    channels = len(frame.format.components)
    pixels = rows[:, : channels * frame.width].reshape(frame.height, frame.width, channels)
    return pixels[..., [0, 1, 2] if channels > 2 else [0, 0, 0]].astype(np.uint16)


def _deep_tiff(path: Path, files: int) -> list[Array]:
    """The pages of a TIFF with colour of over 8 bits; none if Pillow is to read it."""
    tifffile = optional_module("tifffile", "reading a TIFF image", extra="io")
    with tifffile.TiffFile(path) as tiff:
        pages = list(tiff.pages)
        if not any(page.photometric == _RGB and np.max(page.bitspersample) > 8 for page in pages):
            return []
        first = pages[0]
        require_size([first.imagelength, first.imagewidth, len(pages) * files], 32, "its header")
        if first.compression not in tifffile.TIFF.DECOMPRESSORS:
            advice = "its compression needs `pip install imagecodecs`"
            if first.planarconfig != 1 or first.dtype != np.uint16:
                kind = "floating-point" if first.dtype.kind == "f" else "planar 16-bit"
                raise QuatalgError(f"it has {kind} colour, and {advice}")
            doubt(_CUT.format(path.name, advice))
            return []
        if any((page.shape, page.dtype) != (first.shape, first.dtype) for page in pages):
            raise QuatalgError("its pages differ in size or depth; all must be alike")
        colours = (np.moveaxis(page.asarray(), page.axes.index("S"), -1)[..., :3] for page in pages)
        return [
            _upright(_checked_depth(pixels), page.tags.valueof(_ORIENTATION, 1))
            for pixels, page in zip(colours, pages, strict=True)
        ]


def _upright(pixels: Array, orientation: int) -> Array:
    """Undo one of the eight orientations of TIFF and EXIF."""
    pixels = pixels.swapaxes(0, 1) if orientation in (5, 6, 7, 8) else pixels
    down, right = orientation not in (3, 4, 7, 8), orientation not in (2, 3, 6, 7)
    return pixels[:: 1 if down else -1, :: 1 if right else -1]
