"""Judges each Ethernet frame as it passes: ARP, ping or DDP for us, or nothing."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...wall.network import ALL_TARGETS, DISPLAY, RGB_TYPES, Network
from .ethernet import CHECK_BYTES, MAX_BYTES, frame_bytes

# Where fields begin, in bytes from the frame's first.
ETHER_TYPE, IP, IP_LENGTH, FRAGMENT, PROTOCOL = 12, 14, 16, 20, 23
SOURCE_IP, OWN_IP, PAYLOAD = 26, 30, 34
ICMP_CHECK, UDP_PORT, UDP_LENGTH, UDP_CHECK = 36, 36, 38, 40
ARP_TARGET = 38
DDP, DDP_TYPE, DDP_TARGET, DDP_OFFSET, DDP_LENGTH, DDP_DATA = 42, 44, 45, 46, 50, 52
IP_BYTES, UDP_BYTES, DDP_BYTES, TIMECODE_BYTES = 20, 8, 10, 4
ICMP, UDP = 1, 17

VERDICT_CLOCKS = 8  # after a frame's last byte; less than the gap and the next preamble
LENGTH_BITS = MAX_BYTES.bit_length()

_ARP_REQUEST = bytes.fromhex("0806 0001 0800 06 04 0001")


def ddp_payloads(size: int) -> wiring.Signature:
    """`data` is the bytes of what may be a DDP payload; `sound` is high for a cycle if it was.

    `begins` is high once before `data`, when the last frame has long been judged. `offset` has
    the base taken off. A payload that does not begin within `size` bytes of it has no `length`.
    """
    return wiring.Signature(
        {"begins": Out(1), "data": Out(frame_bytes()), "sound": Out(1)}
        | {"offset": Out(range(size)), "length": Out(LENGTH_BITS), "push": Out(1)}
    )


class FrameFilter(wiring.Component):
    """One of `is_arp`, `is_ping` and `ddp.sound` is high for a cycle after a frame that passes.

    `sound` is the frame check. The fields hold until the next frame's replace them.

    Every comparison has a cycle of its own, as the clock is 125 MHz.
    """

    frame: wiring.PureInterface
    sound: Signal
    ddp: wiring.PureInterface
    is_arp: Signal
    is_ping: Signal
    ip_length: Signal
    icmp_check: Signal

    def __init__(self, network: Network, base: int, size: int) -> None:
        self._network, self._base, self._size = network, base, size
        self._recent = Signal(32, name="recent")  # the latest byte is the lowest
        self._at = Signal(DDP_DATA + TIMECODE_BYTES + 1, name="at")  # one-hot: that byte's number
        super().__init__(
            {"frame": In(frame_bytes()), "sound": In(1), "ddp": Out(ddp_payloads(size))}
            | {"is_arp": Out(1), "is_ping": Out(1)}
            | {"ip_length": Out(LENGTH_BITS), "icmp_check": Out(16)}
        )

    def _field(self, m: Module, start: int, length: int) -> Signal:
        return held(m, self._recent[: 8 * length], 1, self._at[start + length - 1])

    def _is(self, m: Module, start: int, wanted: bytes) -> Signal:
        """Whether these bytes came at `start`. They are compared two at a time."""
        pairs = Signal(-(-len(wanted) // 2))
        for pair, matches in enumerate(pairs):
            part = wanted[2 * pair :][:2]
            with m.If(self._at[start + 2 * pair + len(part) - 1]):
                m.d.sync += matches.eq(self._recent[: 8 * len(part)] == int.from_bytes(part))
        return held(m, pairs.all())

    def _during(self, m: Module, start: int, stop: int) -> Signal:
        """High while the latest byte is from `start` to before `stop`."""
        during = Signal()
        m.d.sync += during.eq(self._at[start - 1] | during & ~self._at[stop - 1] & self.frame.valid)
        return during

    def _sums_up(
        self, m: Module, counted: Value, restart: Value, odd: Value, first: Value | int
    ) -> Signal:
        """Whether the ones' complement sum of the counted bytes is all ones."""
        byte, total = self._recent[:8], Signal(17)
        term = held(m, Mux(counted, Mux(odd, byte, byte << 8), 0))
        m.d.sync += total.eq(Mux(restart, first, total[:16] + term + total[16]))
        return held(m, total == 0xFFFF)

    def _ip_payload(self, m: Module, valid: Signal, ip_length: Signal) -> tuple[Signal, Signal]:
        """High for the bytes after the IP header; and whether all came, and a check after them."""
        left = Signal(LENGTH_BITS + 1)  # negative after the last
        last = held(m, ip_length - (IP_BYTES + 1))
        m.d.sync += left.eq(left - ~left[-1])
        with m.If(self._at[PAYLOAD - 1]):
            m.d.sync += left.eq(last)
        past_header = Signal()
        m.d.sync += past_header.eq(self.frame.valid & (self._at[PAYLOAD - 1] | past_header))
        after = Signal(CHECK_BYTES)
        with m.If(valid):
            m.d.sync += after.eq(Cat(past_header & left[-1], after))
        return past_header & ~left[-1], after[-1]

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        network, at = self._network, self._at
        valid = held(m, self.frame.valid)
        odd = Signal()
        m.d.sync += [
            self._recent.eq(Cat(self.frame.byte, self._recent)),
            at.eq(Mux(self.frame.valid, Cat(~valid, at), 0)),
            odd.eq(valid & ~odd),
        ]
        verdict = delayed(m, valid & ~self.frame.valid, VERDICT_CLOCKS)
        own_mac = self._is(m, 0, network.mac_bytes)
        for_us = held(m, self.sound & (own_mac | self._is(m, 0, b"\xff" * 6)))

        asks = self._is(m, ETHER_TYPE, _ARP_REQUEST)
        m.d.sync += self.is_arp.eq(
            verdict & for_us & asks & self._is(m, ARP_TARGET, network.ip_bytes)
        )

        ip_length = self._field(m, IP_LENGTH, 2)
        inside, all_came = self._ip_payload(m, valid, ip_length[:LENGTH_BITS])
        is_ip = _all(
            m,
            for_us,
            self._is(m, ETHER_TYPE, bytes.fromhex("0800 45")),  # with no options
            self._field(m, FRAGMENT, 2)[:14] == 0,
            ip_length[LENGTH_BITS:] == 0,
            ip_length >= IP_BYTES + UDP_BYTES,
            all_came,
            self._sums_up(m, self._during(m, IP, PAYLOAD), at[0], odd, 0),
        )
        own_ip = self._is(m, OWN_IP, network.ip_bytes)

        # UDP's sum also has the addresses, the protocol, and IP's length less its header.
        is_icmp = self._is(m, PROTOCOL, bytes([ICMP]))
        pseudo = at[IP_LENGTH:][:2].any() | at[PROTOCOL] | self._during(m, SOURCE_IP, PAYLOAD)
        restart = held(m, at[0] | is_icmp & at[PAYLOAD - 1])
        first = held(m, Mux(at[0], 0xFFFF - IP_BYTES, 0))
        payload_sound = self._sums_up(m, pseudo | inside, restart, odd, first)

        echo = self._is(m, PAYLOAD, bytes([8, 0]))
        m.d.sync += self.is_ping.eq(
            verdict & is_ip & _all(m, own_mac, own_ip, is_icmp, echo, payload_sound)
        )
        m.d.comb += self.icmp_check.eq(self._field(m, ICMP_CHECK, 2))
        m.d.comb += [self.ip_length.eq(ip_length), self.ddp.begins.eq(at[DDP])]

        shared = [self._is(m, OWN_IP, address) for address in sorted(network.broadcasts)]
        is_udp = _all(
            m,
            Cat(own_ip, *shared).any(),
            self._is(m, PROTOCOL, bytes([UDP])),
            self._is(m, UDP_PORT, network.port.to_bytes(2)),
            self._field(m, UDP_LENGTH, 2) == held(m, ip_length - IP_BYTES),
            payload_sound | self._is(m, UDP_CHECK, bytes(2)),
        )
        m.d.sync += self.ddp.sound.eq(verdict & is_ip & is_udp & self._ddp(m, ip_length, inside))
        return m

    def _ddp(self, m: Module, ip_length: Signal, inside: Signal) -> Signal:
        """Whether the header is for a display, and of pixels that we can read."""
        flags = self._field(m, DDP, 1)
        timecode, length = flags[4], self._field(m, DDP_LENGTH, 2)
        headers = IP_BYTES + UDP_BYTES + DDP_BYTES
        due = held(m, ip_length - Mux(timecode, headers + TIMECODE_BYTES, headers))
        # A 32-bit offset is too wide to subtract from and compare in one cycle.
        offset = held(m, self._field(m, DDP_OFFSET, 4) - self._base)
        near = offset[: self._size.bit_length()]
        within = _all(m, offset[len(near) :] == 0, near < self._size)
        is_rgb = held(m, self._field(m, DDP_TYPE, 1).matches(*RGB_TYPES))

        in_data = Signal()
        begins = Mux(timecode, self._at[DDP_DATA + TIMECODE_BYTES - 1], self._at[DDP_DATA - 1])
        m.d.sync += in_data.eq(self.frame.valid & (begins | in_data))
        m.d.sync += [self.ddp.data.byte.eq(self._recent), self.ddp.data.valid.eq(in_data & inside)]
        m.d.comb += [
            self.ddp.offset.eq(near),
            self.ddp.length.eq(Mux(within, length, 0)),
            self.ddp.push.eq(flags[0]),
        ]
        return _all(
            m,
            flags.matches("01--000-"),  # version 1, and no storage, reply or query
            self._field(m, DDP_TARGET, 1).matches(DISPLAY, ALL_TARGETS),
            length == due,
            is_rgb | (length == 0),
        )


def _all(m: Module, *conditions: Value) -> Value:
    """Whether all hold, two cycles later."""
    return held(m, held(m, Cat(conditions)).all())
