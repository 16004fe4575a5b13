"""Brings a picture to sRGB and to a wall's size, in linear light."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageCms

from ..errors import require_positive
from ..light.curves import Codes, light_to_srgb
from .color_spaces import SRGB, ColorSpace

FITS = ("fill", "fit", "stretch")
BOX_GAP = 4  # plain boxes, which are quick, bring a picture down to this many times its size


@dataclass(frozen=True)
class Fitting:
    """A size, and how a picture of another shape gets there.

    "fill" crops it about its centre, "fit" adds black bars, and "stretch" distorts it.
    """

    width: int
    height: int
    fit: str = "fill"

    def __post_init__(self) -> None:
        require_positive(width=self.width, height=self.height)
        if self.fit not in FITS:
            raise ValueError(f"fit must be one of {', '.join(FITS)}, not {self.fit!r}")

    def apply(self, image: Image.Image) -> Codes:
        """The picture as [y, x, RGB] codes."""
        colors, alpha = _srgb_and_alpha(image)
        # A HEIC file describes its colours either by a profile or by numbers.
        numbers = {} if image.info.get("icc_profile") else image.info.get("nclx_profile", {})
        space = ColorSpace(
            numbers.get("transfer_characteristics", SRGB), numbers.get("color_primaries", 1)
        )
        return self.apply_to_planes(colors.split(), alpha, space)

    def apply_to_planes(
        self,
        planes: Sequence[Image.Image],
        alpha: Image.Image | None,
        space: ColorSpace,
        pixel_aspect: float = 1,
    ) -> Codes:
        """The same from red, green and blue. `pixel_aspect` is a pixel's width over its height."""
        size = planes[0].size
        wider = size[0] * pixel_aspect * self.height / (size[1] * self.width)
        across, down = min(wider, 1), min(1 / wider, 1)
        width, height, left, top = self.width, self.height, 0.0, 0.0
        if self.fit == "fit":
            width, height = max(round(width * across), 1), max(round(height * down), 1)
        elif self.fit == "fill":
            left, top = size[0] * (1 - down) / 2, size[1] * (1 - across) / 2
        box = left, top, size[0] - left, size[1] - top

        light = np.zeros((self.height, self.width, 3))
        area = light[(self.height - height) // 2 :, (self.width - width) // 2 :][:height, :width]
        for index, plane in enumerate(planes):
            # Averaging codes would darken fine detail, so light is averaged instead.
            lit = plane.point(space.light, "F")
            if alpha is not None:
                lit = Image.fromarray(np.asarray(lit) * (np.asarray(alpha) / np.float32(255)))
            resized = lit.resize((width, height), Image.Resampling.HAMMING, box, BOX_GAP)
            area[..., index] = np.asarray(resized)
        return light_to_srgb(space.to_srgb_light(light))


def _srgb_and_alpha(image: Image.Image) -> tuple[Image.Image, Image.Image | None]:
    profile = image.info.get("icc_profile")
    if image.mode == "F":
        values = np.nan_to_num(np.asarray(image), posinf=1, neginf=0)
        # Most such files run from 0 to 1, with some overshoot; the others are as whole numbers.
        white = next((x for x in (1, 255, 65535) if values.max() < 2 * x), values.max())
        image = Image.fromarray(np.rint(values.clip(0, white) / white * 255).astype(np.uint8))
    if image.mode.startswith("I"):  # 16-bit grey, which Pillow's own conversion would clip
        values = np.asarray(image)
        planes = [np.rint(values.clip(0, 65535) / 257)]
        if "transparency" in image.info:
            planes.append(255 * (values != image.info["transparency"]))
        image = Image.merge(
            "LA"[: len(planes)], [Image.fromarray(x.astype(np.uint8)) for x in planes]
        )
    alpha = None
    if image.has_transparency_data:
        image = image.convert("LA" if image.mode in ("L", "LA") else "RGBA")
        alpha = image.getchannel("A")
    if image.mode not in ("L", "RGB", "CMYK"):
        image = image.convert("L" if image.mode == "LA" else "RGB")
    return _from_profile(image, profile) or image.convert("RGB"), alpha


def _from_profile(image: Image.Image, profile: bytes | None) -> Image.Image | None:
    """The picture in sRGB, if it has another colour profile that can be used."""
    if not profile:
        return None
    try:
        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        if "srgb" in ImageCms.getProfileDescription(source).lower():
            return None
        target = ImageCms.createProfile("sRGB")
        return ImageCms.profileToProfile(image, source, target, outputMode="RGB")
    except (OSError, ImageCms.PyCMSError):
        return None
