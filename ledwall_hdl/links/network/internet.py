"""Judges a frame as IPv4 and UDP, and answers ARP and ping."""

from amaranth import Cat, Mux, Signal, Value

from ...blocks.counters import held
from .card import Card, Octets, octets
from .ethernet import CHECK_BYTES, LENGTH_BITS, MIN_BYTES
from .fields import Fields, all_of
from .replies import Copied, Reply, checksum

# Where fields begin, in bytes from the frame's first.
SOURCE_MAC, ETHER_TYPE, IP, IP_LENGTH, FRAGMENT, PROTOCOL = 6, 12, 14, 16, 20, 23
SOURCE_IP, OWN_IP, PAYLOAD = 26, 30, 34
ICMP_CHECK, SOURCE_PORT, UDP_PORT, UDP_LENGTH, UDP_CHECK, DATAGRAM = 36, 34, 36, 38, 40, 42
ARP_TARGET = 38
IP_BYTES, UDP_BYTES = 20, 8
ICMP, IGMP, UDP = 1, 2, 17

_ARP_REQUEST = bytes.fromhex("0806 0001 0800 06 04 0001")


def _copy(start: int, stop: int) -> list[Copied]:
    return [Copied(index) for index in range(start, stop)]


class Internet:
    """The layers under a protocol. `is_udp` and `is_for_us` are known by the fields' verdict.

    `inside` is high for the bytes after the IP header, and `length` is that of a UDP datagram.
    """

    def __init__(self, fields: Fields, sound: Value, card: Card) -> None:
        self.fields, self.card, self._sound = fields, card, sound
        m, at = fields.m, fields.at
        self._own_mac = fields.are(0, card.own("mac"))
        self._own_ip = fields.are(OWN_IP, card.own("ip"))
        self.reaches_us = held(m, self._own_mac | fields.are(0, b"\xff" * 6))
        shared = (fields.are(OWN_IP, x) for x in (b"\xff" * 4, card.own("broadcast")))
        self.is_for_us = held(m, self.reaches_us & Cat(self._own_ip, *shared).any())

        self._ip_length = ip_length = fields.number(IP_LENGTH, 2)
        self.inside, all_came = self._payload(ip_length[:LENGTH_BITS])
        self._is_ip = all_of(
            m,
            sound,
            fields.are(ETHER_TYPE, bytes.fromhex("0800 45")),  # with no options
            fields.number(FRAGMENT, 2)[:14] == 0,
            ip_length[LENGTH_BITS:] == 0,
            ip_length >= IP_BYTES + UDP_BYTES,
            all_came,
            fields.sums_up(fields.during(IP, PAYLOAD), at[0], 0),
        )
        self.length = held(m, (ip_length - (IP_BYTES + UDP_BYTES))[:LENGTH_BITS])

        # UDP's sum also has the addresses, the protocol, and IP's length less its header.
        self._is_icmp = fields.are(PROTOCOL, [ICMP])
        pseudo = at[IP_LENGTH:][:2].any() | at[PROTOCOL] | fields.during(SOURCE_IP, PAYLOAD)
        restart = held(m, at[0] | self._is_icmp & at[PAYLOAD - 1])
        first = held(m, Mux(at[0], 0xFFFF - IP_BYTES, 0))
        self._sums_up = fields.sums_up(pseudo | self.inside, restart, first)
        self.is_udp = self._is_ip & all_of(
            m,
            fields.are(PROTOCOL, [UDP]),
            fields.number(UDP_LENGTH, 2) == held(m, ip_length - IP_BYTES),
            self._sums_up | fields.are(UDP_CHECK, bytes(2)),
        )

    def _payload(self, ip_length: Value) -> tuple[Value, Value]:
        """High for the bytes after the IP header; and whether all came, and a check after them."""
        m, fields = self.fields.m, self.fields
        left = Signal(LENGTH_BITS + 1)  # negative after the last
        last = held(m, ip_length - (IP_BYTES + 1))
        m.d.sync += left.eq(left - ~left[-1])
        with m.If(fields.at[PAYLOAD - 1]):
            m.d.sync += left.eq(last)
        past_header = Signal()
        m.d.sync += past_header.eq(fields.frame.valid & (fields.at[PAYLOAD - 1] | past_header))
        after = Signal(CHECK_BYTES)
        with m.If(fields.valid):
            m.d.sync += after.eq(Cat(past_header & left[-1], after))
        return past_header & ~left[-1], after[-1]

    def passed(self, *conditions: Value) -> Value:
        """A strobe after a sound datagram of which these hold. Each must be a register."""
        fields = self.fields
        return held(fields.m, fields.verdict & self.is_udp & Cat(conditions).all())

    def arp_reply(self) -> Reply:
        m, fields, mac, ip = self.fields.m, self.fields, self.card.own("mac"), self.card.own("ip")
        asks = fields.are(ETHER_TYPE, _ARP_REQUEST), fields.are(ARP_TARGET, ip)
        due = held(m, fields.verdict & all_of(m, self._sound, self.reaches_us, *asks))
        return Reply([*_copy(22, 28), *mac, *_copy(12, 21), 2, *mac, *ip, *_copy(22, 32)], due)

    def ping_reply(self) -> Reply:
        """Swapping the addresses leaves IP's checksum as it is."""
        m, fields, reply = self.fields.m, self.fields, Signal(name="pinged")
        asks = self._own_mac, self._own_ip, self._is_icmp, fields.are(PAYLOAD, [8, 0])
        m.d.sync += reply.eq(fields.verdict & self._is_ip & all_of(m, *asks, self._sums_up))
        check, last, shortest = Signal(16), Signal(LENGTH_BITS), MIN_BYTES - CHECK_BYTES
        script = [*_copy(6, 12), *self.card.own("mac"), *_copy(12, 26), *_copy(30, 34)]
        script += [*_copy(26, 30), 0, 0, *octets(check, 2)]
        answer = Reply(script, reply, last=last, echoes=True)
        raised = held(m, fields.number(ICMP_CHECK, 2) + 0x0800)  # as the type goes from 8 to 0
        own_last = held(m, (self._ip_length + (IP - 1))[:LENGTH_BITS])
        short = held(m, own_last < shortest)
        with m.If(~answer.busy):
            m.d.sync += [check.eq(raised[:16] + raised[16])]
            m.d.sync += last.eq(Mux(short, shortest - 1, own_last))
        return answer

    def asker(self, kept: Value) -> tuple[Octets, Octets, Octets]:
        """The MAC, address and port of the latest frame's sender, unless those are `kept`."""
        fields, found = self.fields, []
        for start, length in (
            (SOURCE_MAC, 2),
            (SOURCE_MAC + 2, 4),
            (SOURCE_IP, 4),
            (SOURCE_PORT, 2),
        ):
            found += octets(held(fields.m, fields.number(start, length), 1, ~kept), length)
        return found[:6], found[6:10], found[10:]

    def packet(
        self, mac: Octets, ip: Octets, protocol: int, payload: Octets, options: bytes = b""
    ) -> Octets:
        """A frame from the card. One with `options` goes no further than the next router."""
        size = IP_BYTES + len(options)
        start = [0x40 | size // 4, 0, *octets(size + len(payload), 2), 0, 0, 0x40, 0]
        start += [1 if options else 64, protocol]
        end = [*self.card.own("ip"), *ip, *options]
        header = [*start, *checksum(self.fields.m, start + end), *end]
        return [*mac, *self.card.own("mac"), 8, 0, *header, *payload]

    def datagram(self, to: tuple[Octets, Octets, Octets], port: int, payload: Octets) -> Octets:
        """The same for UDP, with no checksum of its own."""
        header = [*octets(port, 2), *to[2], *octets(UDP_BYTES + len(payload), 2), 0, 0]
        return self.packet(to[0], to[1], UDP, header + payload)
