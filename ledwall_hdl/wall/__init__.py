"""The wall file, and the plan that follows from it. No gateware."""

from .description import Wall
from .file import load_wall, parse_wall
from .plan import Plan, plan_wall

__all__ = ["Plan", "Wall", "load_wall", "parse_wall", "plan_wall"]
