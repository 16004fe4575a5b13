"""Says in plain words what a sender does that a card drops, or that is likely a mistake.

The words never decide anything: every datagram goes to the gateware, which judges for itself.
"""

import struct
from collections import Counter
from dataclasses import dataclass

from ...wall import Wall
from ...wall.network import (
    ALL_TARGETS,
    CONFIG,
    DISPLAY,
    MAX_DATAGRAM_BYTES,
    PROTOCOL_TITLES,
    PUSH,
    QUERY,
    REPLY,
    RGB_TYPES,
    STATUS,
    VERSION_1,
    Network,
    protocol_of,
)
from .universes import POLL, SYNC, judge_universe, stride_hint

MAX_REASONS = 40  # garbage must not make the list grow for ever
PATIENCE_PACKETS = 3  # repeats of a frame's start, after which a missing push is a habit

_HEADER = struct.Struct(">4BIH")
_TIMECODE, _STORAGE = 0x10, 0x08
_TPM2_NET = b"\x9c\xda"
_KINDS = {2: "HSL", 3: "RGBW", 4: "grey"}


@dataclass(frozen=True)
class Block:
    """A packet that a card takes: bytes `start` to `end` of a stream of DDP, or a `query`."""

    start: int = 0
    end: int = 0
    push: bool = False
    query: bool = False


def judge_ddp(datagram: bytes) -> Block | str:
    """What a card takes of a datagram, or the reason why it drops it."""
    if len(datagram) < _HEADER.size:
        return f"A packet is too short for DDP's header of {_HEADER.size} bytes."
    flags, _, kind, target, offset, length = _HEADER.unpack_from(datagram)
    if flags & 0xC0 != VERSION_1:
        return f"A packet has version {flags >> 6} in its first byte, and DDP has 1. Is it DDP?"
    if flags & (_STORAGE | QUERY | REPLY) == QUERY and target in (STATUS, CONFIG):
        return Block(query=True)
    if flags & (QUERY | REPLY):
        return "A packet is a reply, or a query for neither the status nor the configuration."
    if flags & _STORAGE:
        return "A packet asks for a stored picture, and a card has no storage."
    if target not in (DISPLAY, ALL_TARGETS):
        return f"A packet is for target {target}. Set the sender's destination ID to {DISPLAY}."
    if length != len(datagram) - _HEADER.size - 4 * bool(flags & _TIMECODE):
        return "A packet's header gives a length that is not that of its data."
    if length and kind not in RGB_TYPES:
        name = _KINDS.get(kind >> 3 & 7, "not 8-bit RGB")
        return f"A packet has data type 0x{kind:02X}, which is {name}. Set the sender to 8-bit RGB."
    return Block(offset, offset + length, bool(flags & PUSH))


class Diagnosis:
    """Watches a sender. `dropped` counts the packets that were dropped whole, by their reason."""

    def __init__(self, wall: Wall) -> None:
        self._wall, self._network = wall, wall.network or Network()
        self._base, self._pixels = self._network.base_offset, wall.width * wall.height
        self._universes: set[int] = set()  # of the frame so far
        self._stride_hint: str | None = None
        self.dropped: Counter[str] = Counter()
        self.pushes = self.frames = 0
        # From the first to the last byte that it has sent: until now, and until a frame's end.
        self._sent: range | None = None
        self._judged: range | None = None
        self._paused = False

    def _judge(self, datagram: bytes) -> Block | str:
        protocol, known = protocol_of(datagram), self._network.ports
        wanted = " or ".join(PROTOCOL_TITLES[name] for name in known)
        if datagram.startswith(_TPM2_NET):
            return f"A packet is TPM2.net, not {wanted}. Choose that in the sender."
        if protocol not in known:
            return (
                f"A packet is {PROTOCOL_TITLES[protocol]}, not {wanted}. Choose that in the "
                f'sender, or add "{protocol}" to [network] protocols.'
            )
        if len(datagram) > MAX_DATAGRAM_BYTES:
            return (
                f"A packet is over {MAX_DATAGRAM_BYTES:,} bytes, so a network would cut it into "
                "fragments. Send 1,440 channels in each."
            )
        return judge_ddp(datagram) if protocol == "ddp" else self._follow_universe(datagram)

    def _follow_universe(self, datagram: bytes) -> Block | str:
        found = judge_universe(datagram, self._network, self._pixels)
        if isinstance(found, str):
            return found
        if found in (SYNC, POLL):
            return Block(push=found == SYNC, query=found == POLL)
        if not self._universes or found.number in self._universes:
            self.frames, self._universes, self._stride_hint = self.frames + 1, set(), None
        self._universes.add(found.number)
        self._stride_hint = self._stride_hint or stride_hint(found, self._network, self._pixels)
        return Block()

    def watch(self, datagram: bytes) -> Block | None:
        block = self._judge(datagram)
        if isinstance(block, str):
            if block in self.dropped or len(self.dropped) < MAX_REASONS:
                self.dropped[block] += 1
            return None
        self.pushes += block.push
        if protocol_of(datagram) != "ddp":
            return block
        if block.end > block.start:
            if self._paused and self.mismatches():
                self._sent = None
            self._paused = False
            seen = self._sent or range(block.start, block.end)
            if not self.pushes and block.start == seen.start:
                self.frames, self._judged = self.frames + 1, seen
            self._sent = range(min(seen.start, block.start), max(seen.stop, block.end))
        if block.push:
            self.frames, self._judged = self.pushes, self._sent
        return block

    def pause(self) -> None:
        """The sender has been silent, and may have been given another size."""
        self._paused = True

    def mismatches(self) -> list[str]:
        """What is taken, but probably not as its sender meant."""
        if self._stride_hint:
            return [self._stride_hint]
        found = []
        if self._sent and not self.pushes and self.frames >= PATIENCE_PACKETS:
            found.append("The sender never pushes, so each packet is shown as it comes.")
        if not self._judged or not (self.pushes or found):
            return found
        wall, sent = self._wall, self._judged
        own = range(self._base, self._base + 3 * wall.width * wall.height)
        size = f"the wall has {len(own) // 3:,} ({wall.width}x{wall.height})"
        apart = sent.start >= own.stop or sent.stop <= own.start
        if apart or (sent.start != own.start and len(sent) == len(own)):
            found.append(
                f"The sender begins at offset {sent.start:,}, and the wall at {own.start:,}, so "
                f"{'all' if apart else 'some'} of its pixels are outside the wall and dropped. Set "
                f"[network] base_offset to {sent.start}, or its start channel to {own.start + 1}."
            )
        elif outside := max(own.start - sent.start, 0) + max(sent.stop - own.stop, 0):
            found.append(
                f"The sender has {_pixels(len(sent))}, and {size}. The part outside the wall, "
                f"{_pixels(outside)}, is dropped."
            )
        elif len(sent) < len(own):
            found.append(
                f"The sender has {_pixels(len(sent))}, and {size}. The rest keep their last colour."
            )
        return found


def _pixels(count: int) -> str:
    """From a number of bytes."""
    number, unit = (count, "byte") if count % 3 else (count // 3, "pixel")
    return f"{number:,} {unit}{'s' * (number != 1)}"
