"""Banding by brute force, and the walls on which it is held to a figure."""

import numpy as np

from tests.support.peer import reference_wall

# Chain, shutter, least lit, and the most banding that is allowed.
TARGETS = [
    (1, "1/1000", 0.65, 0.06),
    (1, "1/1000", 0.5, 0.02),
    (1, "1/500", 0.8, 0.035),
    (4, "1/250", 0.5, 0.035),
    (4, "1/60", 0.8, 0.001),
]


def target_wall(chain, shutter, min_lit, **tables):
    camera = {"shutter": shutter, "min_lit": min_lit, **tables.pop("camera", {})}
    return reference_wall(layout={"chain": chain}, camera=camera, **tables)


def recorded_unevenness(on, exposure, finer=32):
    """Of light that repeats, given as [LED, clock]. An exposure starts `finer` times a clock."""
    on = on.repeat(finer, axis=1)
    so_far = np.pad(np.tile(on, 2).cumsum(axis=1), ((0, 0), (1, 0)))
    periods, rest = divmod(exposure * finer, period := on.shape[1])
    recorded = so_far[:, rest : rest + period] - so_far[:, :period] + periods * so_far[:, [period]]
    return recorded.std(axis=1) / recorded.mean(axis=1)
