"""Reads pictures, animations and video files as a viewer would show them."""

import os
import struct
import warnings
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import count

from PIL import Image, ImageOps, UnidentifiedImageError

from ..errors import LedwallError
from ..light.curves import Codes
from .fitting import Fitting
from .frames import Frame
from .other_formats import HEAD_BYTES, heif_is_cut, is_heif, unread_format

MAX_PIXELS = 128_000_000
MAX_FILE_BYTES = 1 << 30  # some formats are read whole; video is not, and has no limit
ANIMATED_FORMATS = ("GIF", "PNG", "WEBP", "AVIF")  # further frames of others are pages or previews
STILL_SECONDS = 1

_DAMAGE = OSError, SyntaxError, ValueError, EOFError, IndexError, RuntimeError, struct.error


def read_picture(path: str | os.PathLike[str], width: int, height: int, fit: str = "fill") -> Codes:
    """A picture, or a film's first frame, as [y, x, RGB] sRGB codes of this size.

    `fit` is "fill", which crops about the centre, "fit" or "stretch". Transparent parts are
    black. An opaque sRGB picture of the right size keeps its codes.
    """
    with closing(read_frames(path, Fitting(width, height, fit))) as frames:
        return next(frames).picture()


def read_frames(path: str | os.PathLike[str], fitting: Fitting) -> Generator[Frame, None, None]:
    """A file's frames, of which there is at least one. Its kind is told by its contents."""
    with _explained(path), open(os.path.expanduser(path), "rb") as file:
        image, head = None, file.read(HEAD_BYTES)
        if kind := unread_format(head):
            raise LedwallError(f"it is {kind}. Save it as PNG")
        if is_heif(head):
            if heif_is_cut(file):
                raise EOFError("its end is missing")
            import pi_heif

            pi_heif.register_heif_opener()
        if os.fstat(file.fileno()).st_size <= MAX_FILE_BYTES:
            with suppress(UnidentifiedImageError), _quietly():
                image = Image.open(file)
        elif _begins_like_a_picture(head) or is_heif(head):
            raise LedwallError("it is over 1 GiB. Scale it down first")
        if is_heif(head) and not image:
            raise LedwallError("it is a damaged or unusual HEIC or AVIF. Save it as JPEG or PNG")
        if image and image.format != "MPEG":  # which Pillow knows, but cannot decode
            yield from _image_frames(image, fitting)
        else:
            from .video import video_frames

            yield from video_frames(file, fitting, MAX_PIXELS)


def _begins_like_a_picture(start: bytes) -> bool:
    """Without opening it, which for some formats reads the whole file."""
    Image.init()
    kinds = ("PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP", "PPM")
    return any((accept := Image.OPEN[kind][1]) and accept(start) for kind in kinds)


def _image_frames(image: Image.Image, fitting: Fitting) -> Iterator[Frame]:
    # An APNG may begin with a picture for viewers that cannot play it.
    first = int(bool(getattr(image, "default_image", False)))
    start = 0.0
    for number in count() if image.format in ANIMATED_FORMATS else range(1):
        try:
            with _quietly():
                if first + number:
                    image.seek(first + number)
                if image.width * image.height > MAX_PIXELS:
                    raise Image.DecompressionBombError
                upright = ImageOps.exif_transpose(image)
        except EOFError:
            if number:
                return
            raise
        is_still = image.format not in ANIMATED_FORMATS or not getattr(image, "is_animated", False)
        end = start + (STILL_SECONDS if is_still else _seconds(image.info.get("duration") or 0))
        yield Frame(number, start, end, partial(fitting.apply, upright))
        start = end


def _seconds(milliseconds: float) -> float:
    """Files are made for browsers, which show a frame of 10 ms or less for 100."""
    return milliseconds / 1000 if milliseconds > 10 else 0.1


@contextmanager
def _quietly() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of large pictures and odd metadata
        yield


@contextmanager
def _explained(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
        return
    except LedwallError as error:
        problem = str(error)
    except FileNotFoundError:
        problem = "there is no such file. Check its path"
    except Image.DecompressionBombError:
        problem = f"it has over {MAX_PIXELS:,} pixels. Scale it down first"
    except _DAMAGE as error:
        if isinstance(error, OSError) and error.strerror:
            problem = f"{error.strerror}. Give a picture file that can be read"
        else:
            problem = f"it is damaged ({' '.join(str(error).split())}). Save or download it again"
    raise LedwallError(f"cannot read the picture {os.fspath(path)}: {problem}.")
