"""`python -m ledwall_hdl` is the `ledwall` command."""

import sys

from .cli import main

sys.exit(main())
