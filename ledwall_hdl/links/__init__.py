"""Sources of pixels. Each ends in the pixel stream."""

from .serial.link import SerialLink

__all__ = ["SerialLink"]
