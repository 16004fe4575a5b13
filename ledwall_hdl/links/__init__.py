"""Sources of pixels. Each ends in the pixel stream."""

from .serial import SerialLink

__all__ = ["SerialLink"]
