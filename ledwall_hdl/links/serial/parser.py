"""Finds Adalight, Awa and TPM2 frames, and brightness commands, in a stream of bytes."""

from collections.abc import Iterable

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held, wrapped
from ...blocks.raster import Position
from ...blocks.streams import pixel_stream
from ...wall.serial_formats import (
    AWA,
    BRIGHTNESS_HEADER,
    MAX_PIXELS,
    TPM2_END,
    adalight_header,
    tpm2_header,
)
from .checksums import AwaChecksums


class SerialParser(wiring.Component):
    """Finds frames of `width` x `height` pixels in `bytes`, which must be 3 cycles apart or more.

    A header must count the wall's pixels; Adalight's may count one more, as LedFx does. Frames
    of any other size are ignored. `broken` and `silence` give up the frame under way.

    A frame's last pixel, which makes the wall show it, may wait for proof that the frame is
    whole. For TPM2 that is its end byte, and for Awa its checksums. Adalight has none, and a cut
    frame swallows the next one's header. So if a frame holds a header, or ends in part of one, it
    must be followed by the first byte of a header or by `silence`.

    A serial line cannot wait, so a pixel is offered for one cycle only. If it is not taken,
    the rest of its frame is left out too, and the wall drops the frame as cut short.
    """

    bytes: stream.Interface
    broken: Signal
    silence: Signal
    pixels: stream.Interface
    brightness: Signal

    def __init__(self, width: int, height: int, brightness: int = 255) -> None:
        if not 0 < width * height <= MAX_PIXELS:
            raise ValueError(f"a frame must have 1 to {MAX_PIXELS} pixels, not {width}x{height}")
        self._width, self._height = width, height
        super().__init__(
            {
                "bytes": In(stream.Signature(8, always_ready=True)),
                "broken": In(1),
                "silence": In(1),
                "pixels": Out(pixel_stream()),
                "brightness": Out(8, init=brightness),
            }
        )

    def _match(self, m: Module, headers: Iterable[Iterable[int]]) -> dict[tuple[int, ...], Signal]:
        """For each beginning of a header, whether the latest bytes are that."""
        matched: dict[tuple[int, ...], Signal] = {}
        for header in map(tuple, headers):
            for length in range(1, len(header) + 1):
                if header[:length] not in matched:
                    flag = matched[header[:length]] = Signal(name=f"matched_{len(matched)}")
                    before = matched.get(header[: length - 1], Const(1))
                    with m.If(self.bytes.valid):
                        m.d.sync += flag.eq(before & (self.bytes.payload == header[length - 1]))
        return matched

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        count, byte, pixel = self._width * self._height, self.bytes.payload, self.pixels.payload
        adalight = [adalight_header(x) for x in (count, min(count + 1, MAX_PIXELS))]
        with_end = [header for header in (tpm2_header(count), BRIGHTNESS_HEADER) if header]
        with_sums = [adalight_header(count, AWA)]
        headers = adalight + with_end + with_sums
        matched = self._match(m, headers)

        def seen(headers: Iterable[Iterable[int]]) -> Value:
            return Cat(matched[tuple(header)] for header in headers).any()

        in_payload = Signal()
        awaits_proof = Signal()
        has_end = Signal()  # the packet is in TPM2's framing
        has_sums = Signal()  # or in Awa's
        is_command = Signal()
        doubtful = Signal()  # the payload holds a header
        overrun = Signal()  # a pixel of this frame was lost
        color = Signal(range(3), reset_less=True)
        ends = Signal(reset_less=True)  # the payload, with this pixel

        # A byte is shifted in, and acted on in the next cycle.
        fresh = delayed(m, self.bytes.valid, 1)
        whole = delayed(m, in_payload & self.bytes.valid & ((color == 2) | is_command), 1)
        offered = Signal()
        at = Position(m, self._width, self._height, whole, ~in_payload)
        m.d.sync += offered.eq(0)
        with m.If(in_payload):
            m.d.sync += [pixel.last.eq(at.line_ends), ends.eq(is_command | at.frame_ends)]
            with m.If(self.bytes.valid):
                m.d.sync += pixel.color.eq(Cat(byte, Value.cast(pixel.color)))
                m.d.sync += color.eq(wrapped(color, 3))
        with m.Else():
            m.d.sync += color.eq(0)

        with m.If(whole):
            waits = ends & (has_end | has_sums | doubtful | seen(matched))
            m.d.sync += [offered.eq(~waits), awaits_proof.eq(waits), in_payload.eq(~ends)]
        is_end = held(m, byte == TPM2_END)
        m.submodules.sums = sums = AwaChecksums()
        m.d.comb += [sums.byte.eq(byte), sums.earlier.eq(pixel.color.blue)]
        m.d.comb += [sums.add.eq(self.bytes.valid & in_payload)]
        m.d.comb += [sums.check.eq(self.bytes.valid & awaits_proof)]
        with m.If(has_sums):
            with m.If(awaits_proof & (sums.right | sums.wrong)):
                m.d.sync += [offered.eq(sums.right), awaits_proof.eq(0)]
        with m.Elif(awaits_proof & (fresh | self.silence)):
            starts_header = seen(prefix for prefix in matched if len(prefix) == 1)
            proved = Mux(has_end, fresh & is_end, ~fresh | starts_header)
            m.d.sync += [offered.eq(proved), awaits_proof.eq(0)]

        m.d.comb += self.pixels.valid.eq(offered & ~is_command & ~overrun)
        with m.If(offered):
            m.d.sync += [pixel.first.eq(0), overrun.eq(overrun | ~self.pixels.ready)]
            with m.If(is_command):
                m.d.sync += self.brightness.eq(pixel.color.blue)

        header_ends = delayed(m, fresh & seen(headers) & ~in_payload, 1)
        m.d.comb += sums.clear.eq(header_ends)
        with m.If(fresh & seen(headers)):
            m.d.sync += doubtful.eq(1)
        with m.If(header_ends):
            m.d.sync += [in_payload.eq(1), pixel.first.eq(1), overrun.eq(0), doubtful.eq(0)]
            m.d.sync += [has_end.eq(seen(with_end)), is_command.eq(seen([BRIGHTNESS_HEADER]))]
            m.d.sync += has_sums.eq(seen(with_sums))
        with m.If(self.broken | self.silence):
            m.d.sync += [in_payload.eq(0), awaits_proof.eq(0)]
        return m
