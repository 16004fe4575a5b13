"""Runs a wall's gateware, and integrates its light from the pins."""

from .simulate import Simulation, simulate

__all__ = ["Simulation", "simulate"]
