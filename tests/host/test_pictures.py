import os
import struct
import zlib

import numpy as np
import pillow_heif
import pytest
import tifffile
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
        (
            lambda path: path.write_text('<?xml version="1.0"?>\n<!-- a -->\n<svg x="0"/>'),
            "SVG.*as PNG",
        ),
        (lambda path: path.write_text("<svg></svg>"), "SVG.*as PNG"),
        (lambda path: Image.new("L", (2, 2)).save(path, "PDF"), "PDF.*as PNG"),
        (lambda path: path.write_text("<!doctype html><p><svg></svg>"), "web page"),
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


QUARTERS = np.array([[[200, 40, 40], [40, 180, 60]], [[40, 60, 200], [128, 128, 128]]], np.uint8)


def save_heic(path, picture, **options):
    pillow_heif.from_pillow(Image.fromarray(picture)).save(path, **options)
    return path


@pytest.mark.parametrize("turns", [0, 1])
def test_a_phones_heic_is_read_whole_from_its_tiles_and_upright(turns, tmp_path):
    exif = Image.Exif()
    exif[0x0112] = (1, 6)[turns]
    lying = np.rot90(QUARTERS, turns).repeat(128, axis=0).repeat(128, axis=1)
    path = save_heic(tmp_path / "a.jpg", lying, tile_size=64, exif=exif.tobytes())
    assert path.read_bytes().count(b"hvc1") == 16
    assert read_picture(path, 8, 8)[::7, ::7] == pytest.approx(QUARTERS.astype(int), abs=4)


def test_a_heic_in_display_p3_by_its_numbers_is_converted(tmp_path):
    red = np.full((64, 64, 3), (234, 51, 35), np.uint8)  # sRGB's, by CSS Color 4
    path = save_heic(tmp_path / "a.heic", red, color_primaries=12, transfer_characteristics=13)
    assert read_picture(path, 1, 1).ravel().tolist() == pytest.approx([255, 0, 0], abs=12)


@pytest.mark.parametrize("share", [0.02, 0.3, 0.9])
def test_a_cut_heic_is_refused_and_never_shown_as_one_tile(share, tmp_path):
    path = save_heic(tmp_path / "a.heic", COLORS.repeat(16, 0).repeat(16, 1), tile_size=64)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(LedwallError, match=r"^[^\n]*damaged[^\n]*$"):
        read_picture(path, 8, 8)


@pytest.mark.parametrize("white", [1, 255, 65535])
def test_greys_in_floating_point(reread, white):
    image = Image.fromarray((CODES / 255 * white).astype(np.float32))
    assert (reread(image, name="a.tif") == CODES[..., None]).all()


def test_colours_in_floating_point(tmp_path):
    tifffile.imwrite(tmp_path / "a.tif", (COLORS / 255).astype(np.float32), photometric="rgb")
    assert read_picture(tmp_path / "a.tif", 16, 16) == pytest.approx(COLORS.astype(int), abs=1)
