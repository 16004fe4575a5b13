"""Amaranth gateware for LED video walls. docs/api.md lists the public names."""

from .errors import LedwallError

__all__ = ["LedwallError"]
