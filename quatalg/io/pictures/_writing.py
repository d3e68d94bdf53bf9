"""Writing the pure part of an array as images."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ...core._checks import optional_module
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._qarray import QArray
from ._images import COUNT_MARK, FRAME_MILLISECONDS, IMAGES


def to_pixels(q: QArray) -> Array:
    """8-bit RGB from the pure part, clipped to [0, 1]; a missing entry is black."""
    colours = np.clip(np.nan_to_num(q.components[..., 1:]), 0, 1)
    return np.asarray(np.round(255 * colours), dtype=np.uint8)


def _images(q: QArray) -> Iterable[Any]:
    Image = optional_module("PIL.Image", "saving an image", extra="io")
    frames = [q] if q.ndim == 2 else (q[:, :, n] for n in range(q.shape[2]))
    return (Image.fromarray(to_pixels(frame)) for frame in frames)


def write_pictures(path: Path, obj: Any) -> None:
    q = obj if isinstance(obj, QArray) else obj.to_tensor()
    if q.size == 0:
        raise QuatalgError(f"an array of shape {q.shape} has no pixels to save")
    if not path.suffix:
        digits = max(4, len(str(q.shape[2])))
        for n, image in enumerate(_images(q)):
            image.save(path / f"frame_{n:0{digits}}.png")
        return
    first, *rest = _images(q)
    frames = {"save_all": True, "append_images": rest, "duration": FRAME_MILLISECONDS, "loop": 0}
    options = frames | _stating(len(rest) + 1, path.suffix) if rest else {}
    try:
        first.save(path, IMAGES[path.suffix], lossless=True, **options)
    except (ValueError, OverflowError) as error:
        raise QuatalgError(f"shape {q.shape} does not fit a {path.suffix} file: {error}") from None


def _stating(count: int, suffix: str) -> dict[str, Any]:
    """Each format's place for a note of how many frames there are."""
    note = f"{COUNT_MARK}{count}"
    if suffix == ".png":
        info = optional_module("PIL.PngImagePlugin", "saving an image", extra="io").PngInfo()
        info.add_text("comment", note)
        return {"pnginfo": info}
    xmp = f'<x:xmpmeta xmlns:x="adobe:ns:meta/" x:xmptk="{note}"/>'.encode()
    return {".gif": {"comment": note.encode()}, ".webp": {"xmp": xmp}}.get(suffix, {})
