"""The computer's side: reading pictures, and sending them to a wall."""

from .pictures import read_picture
from .send import send_picture

__all__ = ["read_picture", "send_picture"]
