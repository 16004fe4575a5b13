"""What the network's gateware knows of its card, and the payloads that it hands on."""

from dataclasses import dataclass

from amaranth import Value
from amaranth.lib import data, enum, wiring
from amaranth.lib.wiring import Out

from ...wall.network import IDENTITY_BITS, MAX_DATAGRAM_BYTES, Network
from ...wall.plan.ring import LONGEST_WORDS
from .ethernet import LENGTH_BITS, frame_bytes

Octets = list[int | Value]


def octets(value: int | Value, count: int) -> Octets:
    """A number as so many bytes, from the highest."""
    if isinstance(value, int):
        return list(value.to_bytes(count))
    return [value.word_select(index, 8) for index in reversed(range(count))]


class Kind(enum.Enum, shape=3):  # type: ignore[call-arg]
    """Of a payload. `ROW` and `SHOW` are the factory protocol's."""

    DDP = 0
    UNIVERSE = 1
    SYNC = 2
    ROW = 3
    SHOW = 4


@dataclass(frozen=True)
class Card:
    """`identity` has the values in which the cards of one wall differ: numbers, or else inputs."""

    network: Network
    width: int
    height: int
    identity: dict[str, int | Value]

    def own(self, name: str) -> Octets:
        return octets(self.identity[name], IDENTITY_BITS[name] // 8)

    @property
    def universes(self) -> int:
        return self.network.universes(self.width * self.height)

    @property
    def lead_lines(self) -> int:
        """Before the picture, so that a payload may reach into it from either side."""
        return -(-MAX_DATAGRAM_BYTES // (3 * self.width))

    @property
    def lead(self) -> int:
        return 3 * self.width * self.lead_lines

    @property
    def size(self) -> int:
        """In bytes, with the lead."""
        return self.lead + 3 * self.width * self.height

    @property
    def payload(self) -> data.StructLayout:
        """`offset` counts bytes from the lead's first.

        `number` is that of a universe among the card's, or the brightness of a show.
        """
        protocols = self.network.protocols
        numbers = max(self.universes, 256 * ("colorlight" in protocols), 1)
        return data.StructLayout(
            {"offset": range(self.size), "length": LENGTH_BITS, "push": 1}
            | {"kind": 3 * (protocols != ("ddp",)), "number": range(numbers)}
        )


def arriving_payloads(payload: data.StructLayout) -> wiring.Signature:
    """`data` is the bytes of what may be a payload; `sound` is high for a cycle if it was.

    `begins` is high once before `data`. With `sound`, `payload` describes what is left of it after
    so many `skipped` pixels.
    """
    return wiring.Signature(
        {"begins": Out(1), "data": Out(frame_bytes()), "sound": Out(1), "payload": Out(payload)}
        | {"skipped": Out(range(LONGEST_WORDS))}
    )
