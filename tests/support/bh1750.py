"""A BH1750 on an I2C bus, from its datasheet. It sees only the two lines."""

from amaranth import Cat

MEASURING_SECONDS = 0.180  # the longest


class Bh1750:
    """`lux(seconds)` is the light, or None while the sensor is unplugged."""

    def __init__(self, lux, address=0x23):
        self.lux, self.address = lux, address
        self.pulls_low, self.clock_edges = False, []
        self._scl = self._sda = 1
        self._power_up()

    def _power_up(self):
        self._bits = self._sending = self._started = None
        self._powered, self._count, self.pulls_low = False, 0, False

    def see(self, seconds, scl, sda):
        if self.lux(seconds) is None:
            self._power_up()
        elif scl and self._scl and sda != self._sda:  # a start or a stop
            self._bits, self._sending = None if sda else [], None
        elif scl and not self._scl and self._bits is not None:
            self._bits.append(sda)
        elif self._scl and not scl and self._bits is not None:
            self._clock_fell(seconds)
        if scl != self._scl:
            self.clock_edges.append(seconds)
        self._scl, self._sda = scl, sda

    def _clock_fell(self, seconds):
        if self._started is not None and seconds - self._started >= MEASURING_SECONDS:
            self._count = min(int(1.2 * self.lux(self._started)), 65535)
            self._started, self._powered = None, False
        count, self.pulls_low = len(self._bits), False
        byte = int("".join(map(str, self._bits[-8:])) or "0", 2)
        if self._sending is not None:
            if count in (18, 27) and self._bits[-1]:  # not acknowledged
                self._bits = None
            elif count % 9 != 8:
                self.pulls_low = not self._sending.pop(0)
        elif count == 8 and byte >> 1 == self.address:
            self.pulls_low = True
            if byte & 1:
                self._sending = [self._count >> bit & 1 for bit in reversed(range(16))]
        elif count == 8:
            self._bits = None
        elif count == 17:
            assert byte in (0x01, 0x20), f"an unexpected command: {byte:#x}"
            self.pulls_low, self._powered = True, self._powered or byte == 0x01
            if byte == 0x20 and self._powered:
                self._started = seconds

    def process(self, pins, clock_hz, stuck_low=False):
        """A testbench that joins the sensor to a master's open-drain pins."""

        async def bus(ctx):
            clock = 0
            async for _, _, driven in ctx.tick().sample(Cat(pins.scl_low, pins.sda_low)):
                clock += 1
                sda = not (driven & 2 or self.pulls_low or stuck_low)
                self.see(clock / clock_hz, 1 - (driven & 1), int(sda))
                ctx.set(pins.sda, sda)

        return bus
