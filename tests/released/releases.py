"""The records of the releases, and what it means to keep to one."""

import json
from pathlib import Path

RELEASES = [json.loads(path.read_text()) for path in Path(__file__).parent.glob("*.json")]


def lost(released, now, path=""):
    """Where `now` differs from `released`. Tables may gain keys, and nothing else may change."""
    if not isinstance(released, dict) or not isinstance(now, dict):
        return [] if released == now else [f"{path} was {released!r}, and is {now!r}"]
    return [
        fault
        for key, value in released.items()
        for fault in (
            lost(value, now[key], f"{path}/{key}") if key in now else [f"{path}/{key} is gone"]
        )
    ]


def lost_keys(report, keys):
    """The same for the keys of a report. The tests that make the slow reports call this."""
    return [fault for release in RELEASES for fault in lost(release["reports"][report], keys)]
