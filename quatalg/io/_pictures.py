"""Colour images and their sequences as pure quaternions Ri + Gj + Bk, from 0 to 1."""

import math
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..core._checks import optional_module, shape_text
from ..core._convert import from_components
from ..core._errors import QuatalgError
from ..core._kernels import Array
from ..core._qarray import QArray
from ._reading import Reading, Request, decoding, require_size
from .tables._labels import natural_key

IMAGES = {
    ".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".gif": "GIF", ".bmp": "BMP",
    ".tif": "TIFF", ".tiff": "TIFF", ".webp": "WEBP", ".ppm": "PPM",
}  # fmt: skip
# The container is named to FFmpeg, so that a playlist in disguise is not followed.
VIDEOS = {
    ".mp4": "mov", ".m4v": "mov", ".mov": "mov", ".mkv": "matroska", ".webm": "matroska",
    ".avi": "avi", ".mpg": "mpeg", ".mpeg": "mpeg",
}  # fmt: skip

Frames = Iterator[tuple[str, Array]]


def read_image(path: Path, request: Request) -> Reading:
    return _reading(_image_frames(path, 1), request, "an image", stack=False)


def read_folder(path: Path, request: Request) -> Reading:
    files = [f for f in path.iterdir() if f.suffix.lower() in IMAGES and f.name[0] != "."]
    if not files:
        raise QuatalgError(f"it is a folder without images ({', '.join(IMAGES)})")
    files.sort(key=lambda file: (natural_key(file.name), file.name))

    def frames() -> Frames:
        for file in files:
            try:
                yield from _image_frames(file, len(files))
            except QuatalgError as error:
                raise QuatalgError(f"{file.name}: {error}") from None

    return _reading(frames(), request, f"the images {files[0].name} to {files[-1].name}")


def read_video(path: Path, request: Request) -> Reading:
    return _reading(_video_frames(path), request, "a video")


def _reading(frames: Frames, request: Request, kind: str, stack: bool = True) -> Reading:
    request.refuse("pictures", "variable", "component_axis", "labels")
    if request.order != "xyz":
        request.refuse("pictures", "order")
    pixels: list[Array] = []
    for name, frame in frames:
        if pixels and (frame.shape, frame.dtype) != (pixels[0].shape, pixels[0].dtype):
            raise QuatalgError(
                f"{name} is {shape_text(frame.shape[:2])} {frame.dtype} and the first frame is "
                f"{shape_text(pixels[0].shape[:2])} {pixels[0].dtype}; all must be alike"
            )
        pixels.append(frame)
        require_size([*frame.shape[:2], len(pixels)], 32, "the sequence")
    if not pixels:
        raise QuatalgError("it has no frames")
    stack = stack or len(pixels) > 1
    value = from_components(np.stack(pixels, axis=2) if stack else pixels[0], "xyz")
    if pixels[0].dtype.kind == "u":
        value.components[...] /= np.iinfo(pixels[0].dtype).max
    axes = "row, column, frame" if stack else "row, column"
    return Reading(value, f"{kind}, as Ri + Gj + Bk from 0 to 1; the axes are {axes}", stack)


def _image_frames(path: Path, files: int) -> Frames:
    Image = optional_module("PIL.Image", "reading an image", extra="io")
    ImageOps = optional_module("PIL.ImageOps", "reading an image", extra="io")
    with decoding("an image"), warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)
        try:
            opened = Image.open(path, formats=sorted(set(IMAGES.values())))
        except Image.DecompressionBombError as error:
            raise QuatalgError(f"its header claims too many pixels: {error}") from None
        with opened as image:
            # A photograph from a phone may carry a depth map or a preview as a second frame.
            count = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
            require_size([image.height, image.width, count * files], 32, "its header")
            if image.format == "GIF" and not path.read_bytes().rstrip(b"\0\r\n").endswith(b"\0;"):
                raise QuatalgError("it is truncated: the GIF has no end mark")
            frames = []
            for n in range(count):
                image.seek(n)
                frames.append(_rgb(ImageOps.exif_transpose(image)))
    yield from ((path.name if count == 1 else f"frame {n}", f) for n, f in enumerate(frames))


def _rgb(image: Any) -> Array:
    """Pillow's own conversion would clip grey images of more than 8 bits."""
    if image.mode == "F" or image.mode.startswith("I"):
        grey = np.asarray(image)
        if image.mode != "F" and not 0 <= grey.min() <= grey.max() < 2**16:
            raise QuatalgError("its pixels have more than 16 bits; save it as a .npy array")
        return np.stack([grey if image.mode == "F" else grey.astype(np.uint16)] * 3, axis=-1)
    return np.asarray(image.convert("RGBA"))[..., :3]


def _video_frames(path: Path) -> Frames:
    av = optional_module("av", "reading a video", extra="io")
    container = VIDEOS[path.suffix.lower()]
    with decoding("a video"), path.open("rb") as file, av.open(file, format=container) as video:
        if not video.streams.video:
            raise QuatalgError("it has no video stream")
        stream = video.streams.video[0]
        seconds, rate = (video.duration or 0) / av.time_base, float(stream.average_rate or 0)
        claimed = stream.frames or round(seconds * rate)
        codec = stream.codec_context
        require_size([codec.height, codec.width, claimed], 32, "its header")
        packets, end = 0, 0.0
        for packet in video.demux():
            if packet.pts is not None:
                end = max(end, float((packet.pts + (packet.duration or 0)) * packet.time_base))
            if packet.stream.index == stream.index:
                packets += packet.size > 0
                for frame in packet.decode():
                    turns = round(getattr(frame, "rotation", 0) / 90)
                    yield f"frame {packets}", np.rot90(frame.to_ndarray(format="rgb24"), turns)
        short = end < max(seconds, claimed / (rate or math.inf)) - 2 / (rate or 1)
        if packets < claimed and (short or (stream.frames and container == "mov")):
            raise QuatalgError(f"it is truncated: {packets} of {claimed} frames are there")


def to_pixels(q: QArray) -> Array:
    """8-bit RGB from the pure part, clipped to [0, 1]; a missing entry is black."""
    colours = np.clip(np.nan_to_num(q.components[..., 1:]), 0, 1)
    return np.asarray(np.round(255 * colours), dtype=np.uint8)


def to_images(q: QArray) -> Iterable[Any]:
    Image = optional_module("PIL.Image", "saving an image", extra="io")
    frames = [q] if q.ndim == 2 else (q[:, :, n] for n in range(q.shape[2]))
    return (Image.fromarray(to_pixels(frame)) for frame in frames)
