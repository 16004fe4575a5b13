import os
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageCms

from ledwall_hdl import LedwallError
from ledwall_hdl.host import read_picture
from tests.support.helpers import photograph

CODES = np.arange(256, dtype=np.uint8).reshape(16, 16)
COLORS = np.stack([CODES, CODES.T, CODES[::-1]], axis=-1)


@pytest.fixture
def reread(tmp_path):
    def reread(image, size=(16, 16), name="a picture é.PNG", **options):
        image.save(tmp_path / name, **options)
        return read_picture(tmp_path / name, *size)

    return reread


def test_a_picture_of_the_walls_size_keeps_every_code(reread):
    assert (reread(Image.fromarray(COLORS)) == COLORS).all()
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    assert (reread(Image.fromarray(COLORS), icc_profile=srgb) == COLORS).all()
    assert (reread(Image.fromarray(COLORS), name="wrong.jpg", format="PNG") == COLORS).all()


@pytest.mark.parametrize(
    "image",
    [
        Image.fromarray(CODES),
        Image.fromarray(CODES).convert("P"),
        Image.fromarray(CODES).convert("LA"),
        Image.fromarray(CODES.astype(np.uint16) * 257),
    ],
    ids=lambda image: image.mode,
)
def test_greys_in_any_form(reread, image):
    assert (reread(image) == CODES[..., None]).all()


def test_cmyk(reread):
    assert (reread(Image.fromarray(COLORS).convert("CMYK"), name="print.tif") == COLORS).all()


def test_another_colour_profile_is_converted(reread):
    with Image.open(photograph("rocket.jpg")) as rocket:
        adobe_rgb = rocket.info["icc_profile"]
    color = reread(Image.new("RGB", (1, 1), (144, 255, 60)), (1, 1), icc_profile=adobe_rgb)
    assert color.ravel().tolist() == pytest.approx([0, 255, 0], abs=8)  # sRGB's green, in Adobe RGB


def test_exif_rotation_is_undone(reread):
    exif = Image.Exif()
    exif[0x0112] = 6  # the camera was turned: show the picture a quarter turn clockwise
    assert (reread(Image.fromarray(np.rot90(COLORS)), exif=exif) == COLORS).all()


def test_transparency_is_over_black(reread):
    image = Image.fromarray(np.array([[[255] * 3 + [a] for a in (0, 128, 255)]], np.uint8))
    assert reread(image, (3, 1))[0, :, 0].tolist() == [0, 188, 255]


def test_scaling_averages_light_and_not_codes(reread):
    checks = (np.indices((64, 64)).sum(axis=0) % 2 * 255).astype(np.uint8)
    assert reread(Image.fromarray(checks), (4, 4)).astype(int) == pytest.approx(188, abs=1)


def test_a_wider_picture_is_cropped_about_its_centre(reread):
    wide = np.pad(COLORS, ((0, 0), (5, 5), (0, 0)))
    assert (reread(Image.fromarray(wide)) == COLORS).all()


def test_fit_adds_black_bars_and_stretch_keeps_all(tmp_path):
    Image.fromarray(COLORS).save(tmp_path / "a.png")
    for bars in (((0, 0), (2, 2), (0, 0)), ((3, 3), (0, 0), (0, 0))):
        due = np.pad(COLORS, bars)
        assert (read_picture(tmp_path / "a.png", *due.shape[1::-1], "fit") == due).all()
    Image.fromarray(COLORS.repeat(9, axis=1)).save(tmp_path / "a.png")
    stretched = read_picture(tmp_path / "a.png", 16, 16, "stretch")
    assert stretched[..., 0].astype(int) == pytest.approx(CODES, abs=1)


def test_a_transparent_colour_of_a_palette_or_of_16_bit_grey_is_black(reread):
    due = np.where(CODES == 200, 0, CODES)[..., None]
    assert (reread(Image.fromarray(CODES).convert("P"), transparency=200) == due).all()
    assert (
        reread(Image.fromarray(CODES.astype(np.uint16) * 257), transparency=200 * 257) == due
    ).all()


def test_16_bit_colour(tmp_path):
    lines = b"".join(b"\0" + (line.astype(">u2") * 257).astype(">u2").tobytes() for line in COLORS)
    (tmp_path / "a.png").write_bytes(png_file(16, 16, 16, zlib.compress(lines)))
    assert (read_picture(tmp_path / "a.png", 16, 16) == COLORS).all()


def png_file(width, height, bits=8, data=b""):
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", width, height, bits, 2, 0, 0, 0), b"IDAT" + data]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(x) - 4) + x + struct.pack(">I", zlib.crc32(x)) for x in chunks
    )


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda path: None, "no such file"),
        (os.mkdir, "directory"),
        (lambda path: path.write_text("hello"), "no known picture format"),
        (lambda path: path.write_bytes(b""), "no known picture format"),
        (lambda path: path.write_bytes(photograph("rocket.jpg").read_bytes()[:9000]), "damaged"),
        (lambda path: path.write_bytes(png_file(12_000, 12_000)), "Scale it down"),
        (lambda path: path.write_bytes(png_file(90_000, 90_000)), "Scale it down"),
    ],
)
def test_unreadable_pictures_are_explained(make, words, tmp_path):
    make(tmp_path / "photo.jpg")
    with pytest.raises(LedwallError, match=f"photo.jpg: .*{words}"):
        read_picture(tmp_path / "photo.jpg", 8, 8)
