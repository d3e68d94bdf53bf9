"""Decoding video as a player shows it: after its edit list, and turned or mirrored."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...core._checks import optional_module
from ...core._errors import QuatalgError
from ...core._kernels import Array
from .._reading import decoding, require_size

# The container is named to FFmpeg, so that a playlist in disguise is not followed.
VIDEOS = {
    ".mp4": "mov", ".m4v": "mov", ".mov": "mov", ".mkv": "matroska", ".webm": "matroska",
    ".avi": "avi", ".mpg": "mpeg", ".mpeg": "mpeg",
}  # fmt: skip


def transport_packet(start: bytes) -> int:
    """The packet size of a transport stream, or 0. Its suffix, .ts, is also used for text."""
    for size, offset in ((188, 0), (192, 4)):
        if start[offset::size][:3] == b"GGG" and 0 in start:
            return size
    return 0


def video_frames(path: Path) -> Iterator[Array]:
    av = optional_module("av", "reading a video", extra="io")
    with decoding("a video"), path.open("rb") as file:
        packet_size = transport_packet(file.read(512))
        container = "mpegts" if packet_size else VIDEOS[path.suffix.lower()]
        size = path.stat().st_size
        if size % (packet_size or 1) or (container == "mov" and _is_cut(file, size)):
            raise QuatalgError("it is truncated: its last part runs past the end of the file")
        file.seek(0)
        with av.open(file, format=container, metadata_errors="replace") as video:
            if not video.streams.video:
                raise QuatalgError("it has no video stream")
            yield from _decoded(video, container, av.time_base)


def _decoded(video: Any, container: str, ticks: int) -> Iterator[Array]:
    stream = video.streams.video[0]
    seconds, rate = (video.duration or 0) / ticks, float(stream.average_rate or 0)
    # Matroska states when it ends, and the others how long they last.
    start = (video.start_time or 0) / ticks if container == "matroska" else 0
    timed = round((seconds - start if seconds > start else seconds) * rate)
    claimed = min(stream.frames, timed) if container == "mov" else stream.frames or timed
    require_size(
        [stream.codec_context.height, stream.codec_context.width, claimed], 32, "its header"
    )
    packets, end = 0, 0.0
    for packet in video.demux():
        if packet.pts is not None:
            end = max(end, float((packet.pts + (packet.duration or 0)) * packet.time_base))
        if packet.stream.index == stream.index:
            packets += packet.size > 0
            yield from map(_as_shown, packet.decode())
    short = end < max(seconds, claimed / (rate or math.inf)) - 2 / (rate or 1)
    if packets < claimed and short:
        raise QuatalgError(f"it is truncated: {packets} of {claimed} frames are there")


def _is_cut(file: Any, size: int) -> bool:
    """An MP4 file is a chain of sized boxes. Its count of frames includes those edited out."""
    place = 0
    while place + 8 <= size:
        file.seek(place)
        head = file.read(16)
        length = int.from_bytes(head[8:] if head[:4] == b"\0\0\0\1" else head[:4])
        if length < 8:
            return False
        place += length
        if place > size:
            # Cameras append data of their own after the last box.
            return head[4:8] in (b"mdat", b"moov", b"moof")
    return False


def _as_shown(frame: Any) -> Array:
    """The display matrix takes the pixel (x, y) to (ax + cy, bx + dy)."""
    pixels: Array = frame.to_ndarray(format="rgb24")
    matrix = frame.side_data.get("DISPLAYMATRIX")
    a, b, _, c, d = (1, 0, 0, 0, 1) if matrix is None else np.frombuffer(matrix, np.int32)[:5]
    if abs(b) > abs(a):
        pixels, a, d = pixels.swapaxes(0, 1), c, b
    return pixels[:: -1 if d < 0 else 1, :: -1 if a < 0 else 1]
