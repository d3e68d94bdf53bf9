"""From the frames of images or of a video to an array."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ...core._checks import shape_text
from ...core._coerce import float_type
from ...core._errors import QuatalgError
from ...core._kernels import Array
from ...core._qarray import wrap
from .._reading import Reading, Request, require_size
from ._images import image_frames
from ._video import video_frames

Frames = Iterator[tuple[str, Array]]


def read_image(path: Path, request: Request) -> Reading:
    return _reading(_numbered(image_frames(path, 1)), request, "an image", stack=False)


def read_images(files: Sequence[Path], request: Request) -> Reading:
    def frames() -> Frames:
        for file in files:
            try:
                yield from ((file.name, frame) for frame in image_frames(file, len(files)))
            except QuatalgError as error:
                raise QuatalgError(f"{file.name}: {error}") from None

    return _reading(frames(), request, f"the images {files[0].name} to {files[-1].name}")


def read_video(path: Path, request: Request) -> Reading:
    return _reading(_numbered(video_frames(path)), request, "a video")


def _numbered(frames: Iterator[Array]) -> Frames:
    return ((f"frame {n}", frame) for n, frame in enumerate(frames))


def _reading(frames: Frames, request: Request, kind: str, stack: bool = True) -> Reading:
    request.refuse("pictures", "variable", "component_axis", "labels")
    if request.order != "xyz":
        request.refuse("pictures", "order")
    pixels: list[Array] = []
    for name, frame in frames:
        if pixels and frame.shape != pixels[0].shape:
            raise QuatalgError(
                f"{name} is {shape_text(frame.shape[:2])} and the first frame is "
                f"{shape_text(pixels[0].shape[:2])}; all must be alike"
            )
        pixels.append(frame)
        require_size([*frame.shape[:2], len(pixels)], 32, "the sequence")
    if not pixels:
        raise QuatalgError("it has no frames")
    q = np.zeros((*pixels[0].shape[:2], len(pixels), 4), float_type(pixels[0].dtype))
    for n, frame in enumerate(pixels):
        q[:, :, n, 1:] = frame / np.iinfo(frame.dtype).max if frame.dtype.kind == "u" else frame
    stack = stack or len(pixels) > 1
    axes = "row, column, frame" if stack else "row, column"
    how = f"{kind}, as Ri + Gj + Bk from 0 to 1; the axes are {axes}"
    return Reading(wrap(q if stack else q[:, :, 0]), how, stack)
