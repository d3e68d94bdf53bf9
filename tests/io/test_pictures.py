from pathlib import Path

import numpy as np
import pytest

import quatalg as qa
from tests.helpers import assert_close, refuses

Image = pytest.importorskip("PIL.Image")
pytestmark = pytest.mark.usefixtures("folder")
PIXELS = np.random.default_rng(0).integers(0, 256, (6, 8, 11, 3), dtype=np.uint8)
CLIP = qa.from_components(PIXELS / 255, "xyz")


def write_video(name, frames=30):
    av = pytest.importorskip("av")
    with av.open(name, "w", options={"movflags": "faststart"} if "mp4" in name else {}) as video:
        stream = video.add_stream("mpeg4", rate=10, width=48, height=32, bit_rate=10**6)
        for n in range(frames):
            pixels = np.full((32, 48, 3), (200, 8 * n, 30), np.uint8)
            pixels[24:] = np.random.default_rng(n).integers(0, 256, (8, 48, 1))
            video.mux(stream.encode(av.VideoFrame.from_ndarray(pixels)))
        video.mux(stream.encode())


def test_an_image_is_pure_with_red_on_i():
    Image.fromarray(PIXELS[:, :, 0]).save("x.png")
    assert_close(qa.load("x.png"), CLIP[:, :, 0])


def test_sixteen_bit_grey_and_a_turned_photograph():
    Image.fromarray(np.array([[0, 13107, 65535]], np.uint16)).save("grey.png")
    assert_close(qa.load("grey.png"), np.array([[0, 0.2, 1]]) * qa.asqarray("i+j+k"))
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(PIXELS[:, :, 0]).save("x.jpg", exif=exif)
    assert qa.load("x.jpg").shape == (8, 6)


def test_frames_in_a_folder_are_in_natural_order():
    Path("clip").mkdir()
    Path("clip/notes.txt").write_text("not a frame")
    for n in range(11):
        Image.fromarray(PIXELS[:, :, n]).save(f"clip/frame{n}.png")
    assert_close(qa.load("clip"), CLIP)
    Image.fromarray(PIXELS[:3, :, 0]).save("clip/frame11.png")
    with refuses("frame11.png is 3×8"):
        qa.load("clip")


@pytest.mark.parametrize("name", ["frames", "x.gif", "x.tif", "x.png"])
def test_frames_round_trip(name):
    qa.save(name, CLIP)
    assert_close(qa.load(name), CLIP)


def test_a_fit_is_saved_as_its_reconstruction_and_never_over_old_frames():
    fit = qa.hosvd(CLIP, (6, 8, 11), quaternion_modes=(0, 1))
    qa.save("frames", fit)
    assert_close(qa.load("frames"), CLIP)
    with refuses("new or empty folder"):
        qa.save("frames", fit)


@pytest.mark.parametrize("name", ["x.mp4", "x.avi", "x.mkv"])
def test_a_video(name):
    write_video(name)
    clip = qa.load(name)
    assert clip.shape == (32, 48, 30)
    assert qa.allclose(clip[4, 4, 20] * 255, "200i+160j+30k", atol=8)


@pytest.mark.parametrize("name", ["x.png", "x.gif", "x.jpg", "x.mp4", "x.avi", "x.mkv"])
@pytest.mark.parametrize("share", [0.05, 0.6, 0.85])
def test_a_truncated_picture_is_refused(name, share):
    if name in ("x.png", "x.gif", "x.jpg"):
        qa.save(name, CLIP if name == "x.gif" else CLIP[:, :, 0])
    else:
        write_video(name)
    data = Path(name).read_bytes()
    Path(name).write_bytes(data[: int(share * len(data))])
    with refuses("truncated"):
        qa.load(name)


@pytest.mark.parametrize("side", [12_000, 60_000])
def test_a_header_that_claims_too_many_pixels(side):
    Path("x.ppm").write_bytes(f"P6 {side} {side} 255\n".encode())
    with refuses("header claims"):
        qa.load("x.ppm")
