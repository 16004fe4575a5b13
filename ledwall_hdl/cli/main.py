"""The entry point. It imports little, so that Ctrl-C is heard from the first moment."""

from ..stopping import stoppable


def main(arguments: list[str] | None = None) -> int:
    with stoppable(at_once=True):
        from .commands import ledwall
        from .common import run

    return run(ledwall, "ledwall", arguments)
