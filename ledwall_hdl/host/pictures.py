"""Reads a picture file as a viewer would show it, and fits it to a wall."""

import io
import os
import warnings

import numpy as np
from PIL import Image, ImageCms, ImageOps, UnidentifiedImageError

from ..errors import LedwallError
from ..light.curves import Codes, light_to_srgb, srgb_to_light

MAX_PIXELS = 128_000_000

_LIGHT = srgb_to_light(np.arange(256) / 255).astype(np.float32)


def read_picture(path: str | os.PathLike[str], width: int, height: int) -> Codes:
    """A picture as [y, x, RGB] sRGB codes, scaled to fill the size and cropped about its centre.

    Transparent parts are black. An opaque sRGB picture of the right size keeps its codes.
    """
    colors, alpha = _srgb_and_alpha(_open(path))
    scale = min(colors.width / width, colors.height / height)
    left, top = max(colors.width - scale * width, 0) / 2, max(colors.height - scale * height, 0) / 2
    box = left, top, colors.width - left, colors.height - top
    channels = []
    for channel in colors.split():
        # Averaging codes would darken fine detail, so light is averaged instead.
        light = _LIGHT[np.asarray(channel)]
        if alpha is not None:
            light *= np.asarray(alpha) / np.float32(255)
        resized = Image.fromarray(light).resize((width, height), Image.Resampling.HAMMING, box)
        channels.append(light_to_srgb(np.asarray(resized, dtype=np.float64)))
    return np.stack(channels, axis=-1)


def _open(path: str | os.PathLike[str]) -> Image.Image:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of large pictures and odd metadata
            with Image.open(os.path.expanduser(path)) as image:
                if image.width * image.height > MAX_PIXELS:
                    raise Image.DecompressionBombError
                return ImageOps.exif_transpose(image)
    except FileNotFoundError:
        problem = "there is no such file. Check its path"
    except UnidentifiedImageError:
        problem = "it is in no known picture format. Save it as PNG or JPEG"
    except Image.DecompressionBombError:
        problem = f"it has over {MAX_PIXELS:,} pixels. Scale it down first"
    except (OSError, SyntaxError, ValueError, EOFError) as error:
        if isinstance(error, OSError) and error.strerror:
            problem = f"{error.strerror}. Give a picture file that can be read"
        else:
            problem = f"it is damaged ({error}). Save or download it again"
    raise LedwallError(f"cannot read the picture {os.fspath(path)}: {problem}.")


def _srgb_and_alpha(image: Image.Image) -> tuple[Image.Image, Image.Image | None]:
    profile = image.info.get("icc_profile")
    if image.mode.startswith("I"):  # 16-bit grey, which Pillow's own conversion would clip
        grey = np.rint(np.asarray(image).clip(0, 65535) / 257)
        image = Image.fromarray(grey.astype(np.uint8))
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
