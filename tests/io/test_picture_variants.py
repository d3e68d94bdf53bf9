"""Deep, turned and animated images, and video as cameras and editors leave it."""

import struct
from pathlib import Path

import numpy as np
import pytest

import quatalg as qa
from tests.helpers import refuses
from tests.io.recordings import same

av, tifffile, Image, ImageOps = map(
    pytest.importorskip, ["av", "tifffile", "PIL.Image", "PIL.ImageOps"]
)
pytestmark = pytest.mark.usefixtures("folder")
DEEP = (300 + 900 * np.arange(72).reshape(4, 6, 3)).astype(np.uint16)
GREY = (10 * np.arange(24).reshape(4, 6)).astype(np.uint8)


def colours(x):
    return qa.from_components(x if x.ndim > 2 else np.stack([x] * 3, -1), "xyz")


def test_sixteen_bit_png():
    encoder = av.CodecContext.create("png", "w")
    encoder.width, encoder.height, encoder.pix_fmt = 6, 4, "rgb48be"
    packets = encoder.encode(av.VideoFrame.from_ndarray(DEEP, "rgb48be")) + encoder.encode(None)
    Path("a.png").write_bytes(bytes(packets[0]))
    same(qa.load("a.png"), colours(DEEP / 65535))


def test_deep_tiff():
    tifffile.imwrite("a.tif", DEEP.transpose(2, 0, 1), photometric="rgb", planarconfig="separate")
    same(qa.load("a.tif"), colours(DEEP / 65535))
    tifffile.imwrite("a.tif", DEEP / np.float32(2**16), photometric="rgb")
    same(qa.load("a.tif"), colours(DEEP / np.float32(2**16)))
    tifffile.imwrite("a.tif", DEEP[..., 0], photometric="miniswhite")
    same(qa.load("a.tif"), colours(1 - DEEP[..., 0] / 65535))


@pytest.mark.parametrize("orientation", range(1, 9))
def test_each_orientation(orientation):
    image = Image.fromarray(GREY)
    image.getexif()[274] = orientation
    expected = colours(np.asarray(ImageOps.exif_transpose(image)) / 255)
    tags = [(274, "H", 1, orientation)]
    for pixels in (GREY, np.stack([GREY * np.uint16(257)] * 3, -1)):
        tifffile.imwrite("a.tif", pixels, extratags=tags)
        same(qa.load("a.tif"), expected)


def test_the_still_of_an_animation_is_no_frame():
    white, *frames = (Image.new("RGB", (6, 4), name) for name in ("white", "red", "lime", "blue"))
    white.save("a.png", save_all=True, append_images=frames, default_image=True)
    same(qa.load("a.png")[0, 0], ["i", "j", "k"])


@pytest.mark.parametrize("suffix", ["gif", "png", "webp", "tif"])
@pytest.mark.parametrize("letters", ["iijjk", "kkk", "ijj"])
def test_repeated_frames_are_kept(suffix, letters):
    clip = np.ones((6, 8, 1)) * qa.asqarray(list(letters))
    qa.save(f"a.{suffix}", clip)
    same(qa.load(f"a.{suffix}"), clip)


def write(name, first=0, title="", pixels=None):
    with av.open(name, "w") as video:
        video.metadata["title"] = title
        stream = video.add_stream(
            "mpeg2video" if ".ts" in name else "mpeg4", rate=25, width=32, height=16
        )
        stream.codec_context.gop_size = 1
        for n in range(8):
            grey = np.full((16, 32, 3), 20 + 20 * n, np.uint8)
            frame = av.VideoFrame.from_ndarray(grey if pixels is None else pixels)
            frame.pts = first + n
            video.mux(stream.encode(frame))
        video.mux(stream.encode())
    return Path(name)


def greys(path):
    return np.round(qa.load(path)[8, 8].y * 255 / 20).tolist()


def test_an_edit_list():
    assert greys(write("a.mp4", first=-5)) == [6, 7, 8]


@pytest.mark.parametrize("name", ["a.mp4", "a.mkv", "a.avi"])
def test_a_title_that_is_not_utf_8(name):
    path = write(name, title="caf?!")
    path.write_bytes(path.read_bytes().replace(b"caf?!", b"caf\xe9!"))
    assert greys(path) == list(range(1, 9))


def test_a_late_clock_and_a_transport_stream():
    assert greys(write("a.mkv", first=10**7)) == greys(write("a.ts")) == list(range(1, 9))
    Path("a.ts").write_bytes(Path("a.ts").read_bytes()[:-100])
    with refuses("truncated"):
        qa.load("a.ts")


@pytest.mark.parametrize(
    ("matrix", "shown"),
    [((-1, 0, 0, 1), np.fliplr), ((1, 0, 0, -1), np.flipud), ((0, -1, 1, 0), np.rot90)],
)
def test_the_display_matrix(matrix, shown):
    pixels = np.zeros((16, 32, 3), np.uint8)
    pixels[:8, :16] = 255
    path = write("a.mp4", pixels=pixels)
    data, plain = bytearray(path.read_bytes()), qa.load(path)
    a, b, c, d = (65536 * x for x in matrix)
    struct.pack_into(">5i", data, data.index(b"tkhd") + 44, a, b, 0, c, d)
    path.write_bytes(data)
    same(qa.load(path), qa.from_components(shown(plain.components)))
