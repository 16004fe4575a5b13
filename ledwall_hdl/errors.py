"""The error that users see, and the argument check that blocks share."""


class LedwallError(Exception):
    """A fault that the user can cure. The message names the cause and the cure."""


def require_positive(**arguments: int) -> None:
    """Raise `ValueError` unless every argument is a whole number from 1 up."""
    for name, value in arguments.items():
        if not isinstance(value, int) or value < 1:
            raise ValueError(f"{name} must be a whole number from 1 up, not {value!r}")
