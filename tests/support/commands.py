"""`ledwall` as a process that runs beside a test."""

import signal
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def running(*arguments, **options):
    """The process hears Ctrl-C as it would at a terminal, and does not outlive the block."""
    # A shell's background job ignores SIGINT. A child inherits that, but not a handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        process = subprocess.Popen([sys.executable, "-m", "ledwall_hdl", *arguments], **options)
    finally:
        signal.signal(signal.SIGINT, before)
    with process:
        try:
            yield process
        finally:
            process.kill()
