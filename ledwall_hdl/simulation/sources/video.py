"""A computer's video output, as the words that an adapter's pins see at each pixel clock."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Codes
from ...wall.screen import Mode

Words = NDArray[np.uint32]
DE, HSYNC, VSYNC = 1 << 24, 1 << 25, 1 << 26
VIDEO_PORTS = "video_rgb", "video_de", "video_hsync", "video_vsync"

_TOKENS = np.array([0b1101010100, 0b0010101011, 0b0101010100, 0b1010101011])


def video_frame(mode: Mode, picture: Codes, left: int = 0, top: int = 0) -> Words:
    """One frame from its first active pixel, with `picture` on a desktop of noise."""
    words = np.zeros((mode.total_height, mode.total_width), dtype=np.uint32)
    active = words[: mode.height, : mode.width]
    active[:] = np.random.default_rng(0).integers(1 << 24, size=active.shape)
    active[top:, left:][: picture.shape[0], : picture.shape[1]] = picture @ [1 << 16, 1 << 8, 1]
    active |= DE
    blank = mode.total_width - mode.width
    words[:, mode.width + blank // 8 : mode.width + blank // 4] |= HSYNC
    words[mode.height + mode.front_porch] |= VSYNC
    return words.ravel() ^ np.uint32(0 if mode.positive_sync else HSYNC | VSYNC)


@cache
def _character(byte: int, disparity: int) -> tuple[int, int]:
    """A pixel's byte by the flow chart of DVI 1.0, and the disparity after it."""
    by_xor = not (byte.bit_count() > 4 or (byte.bit_count() == 4 and not byte & 1))
    coded = byte & 1
    for bit in range(1, 8):
        coded |= ((coded >> bit - 1 ^ byte >> bit ^ (not by_xor)) & 1) << bit
    excess = 2 * coded.bit_count() - 8
    invert = not by_xor if disparity == 0 or excess == 0 else (disparity > 0) == (excess > 0)
    character = (coded ^ 0xFF * invert) | by_xor << 8 | invert << 9
    return character, disparity + 2 * character.bit_count() - 10


def tmds_words(video: Words, delays: tuple[int, int, int] = (3, 17, 9)) -> Words:
    """The three lanes as a deserialiser gives them, each late by its number of bits."""
    words, active = np.zeros(len(video), dtype=np.uint32), np.flatnonzero(video & DE)
    line_starts = np.flatnonzero(np.diff(active, prepend=-2) != 1)
    for lane, delay in enumerate(delays):
        characters, coded = _TOKENS[(video >> 25 & 3) * (lane == 0)], []
        for line in np.split(video[active] >> 8 * lane & 0xFF, line_starts[1:]):
            disparity = 0
            for byte in line.tolist():
                character, disparity = _character(byte, disparity)
                coded.append(character)
        characters[active] = coded
        whole, bits = divmod(delay, 10)
        late = np.concatenate([[_TOKENS[0]] * (whole + 1), characters])[: len(video) + 1]
        words |= ((late[1:] << bits | late[:-1] >> 10 - bits) & 0x3FF).astype(
            np.uint32
        ) << 10 * lane
    return words
