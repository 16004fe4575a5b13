"""Brings a picture to sRGB and to a wall's size, in linear light."""

import io
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageCms

from ..errors import require_positive
from ..light.curves import Codes, light_to_srgb, srgb_to_light

FITS = ("fill", "fit", "stretch")

_LIGHT = srgb_to_light(np.arange(256) / 255).astype(np.float32)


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

    def apply(self, image: Image.Image, pixel_aspect: float = 1) -> Codes:
        """The picture as [y, x, RGB] codes. `pixel_aspect` is a pixel's width over its height."""
        colors, alpha = _srgb_and_alpha(image)
        wider = colors.width * pixel_aspect * self.height / (colors.height * self.width)
        across, down = min(wider, 1), min(1 / wider, 1)
        width, height, left, top = self.width, self.height, 0.0, 0.0
        if self.fit == "fit":
            width, height = max(round(width * across), 1), max(round(height * down), 1)
        elif self.fit == "fill":
            left, top = colors.width * (1 - down) / 2, colors.height * (1 - across) / 2
        box = left, top, colors.width - left, colors.height - top

        codes = np.zeros((self.height, self.width, 3), dtype=np.uint8)
        area = codes[(self.height - height) // 2 :, (self.width - width) // 2 :][:height, :width]
        for index, channel in enumerate(colors.split()):
            # Averaging codes would darken fine detail, so light is averaged instead.
            light = _LIGHT.take(np.asarray(channel))
            if alpha is not None:
                light *= np.asarray(alpha) / np.float32(255)
            resized = Image.fromarray(light).resize((width, height), Image.Resampling.HAMMING, box)
            area[..., index] = light_to_srgb(np.asarray(resized, dtype=np.float64))
        return codes


def _srgb_and_alpha(image: Image.Image) -> tuple[Image.Image, Image.Image | None]:
    profile = image.info.get("icc_profile")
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
