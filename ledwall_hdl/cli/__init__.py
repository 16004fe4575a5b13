"""The `ledwall` command: arguments and messages only.

Each command imports its own machinery, so that a mistake in a wall file is reported at once.
"""

from .main import main as main
