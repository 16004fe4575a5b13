"""The adapter of a modular screen: a computer's video in, the modules' links out."""

from amaranth import Cat, ClockDomain, DomainRenamer, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.fifo import AsyncFIFOBuffered
from amaranth.lib.wiring import In, Out

from ..blocks.activity import recent
from ..blocks.counters import delayed, held
from ..blocks.ports import expose
from ..light.color_matrix import ColorCorrection
from ..links.ambient import AmbientLight
from ..links.light_sensor import i2c_pins
from ..links.screen.color_corrector import ColorCorrector
from ..links.screen.lanes import LinkTransmitter
from ..links.screen.packet_writer import PacketWriter
from ..links.screen.tmds import TmdsDecoder
from ..links.screen.video_window import ENTRY, VideoWindow, video_signals
from ..wall import Plan
from ..wall.link_format import WIRES
from ..wall.plan import workable_screen
from .joints import lowest

QUIET_SECONDS = 0.02  # at least: without video for so long, brightness is sent by itself


class ScreenAdapter(wiring.Component):
    """Crops and corrects `video` or `tmds`, which run on `video_clock`, and sends it on `links`.

    `links` has six bits for each: two for each lane, the lower first. All modules get the
    lower of `brightness` and what the sensor on `i2c`, if there is one, calls for.

    The video side has no reset, and needs none. It sends from its second whole frame on.

    `on_board` adds `status`, for three LEDs: video comes; frames are sent; frames are refused.
    """

    video_clock: Signal
    brightness: Signal
    links: Signal

    def __init__(self, plan: Plan, *, on_board: bool = False) -> None:
        screen = workable_screen(plan)
        self._plan, self._wall, self._modules = plan, screen.wall, screen.modules
        tmds = self._wall.video.input == "tmds"
        super().__init__(
            {
                "video_clock": In(1),
                **({"tmds": In(30)} if tmds else {"video": In(video_signals())}),
                "brightness": In(8, init=self._wall.picture.brightness),
                "links": Out(WIRES * len(self._modules.link_columns)),
                **({"i2c": Out(i2c_pins())} if self._wall.ambient else {}),
                **({"status": Out(3)} if on_board else {}),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.domains.video = domain = ClockDomain(reset_less=True, local=True)
        m.d.comb += domain.clk.eq(self.video_clock)
        wall, module = self._wall, self._plan.wall
        left, top, links = wall.video.left, wall.video.top, self._modules.link_columns
        strips = [range(left + x.start * module.width, left + x.stop * module.width) for x in links]
        window = VideoWindow(strips, range(top, top + wall.height))
        m.submodules.front = DomainRenamer("video")(self._front_end(window))

        brightness = self.brightness
        if wall.ambient:
            m.submodules.ambient = ambient = AmbientLight(wall.ambient, self._plan.clock_hz)
            expose(m, self, ambient, "i2c")
            brightness = lowest(m, brightness, ambient.brightness)

        quiet_bits = int(QUIET_SECONDS * self._plan.clock_hz).bit_length()
        for number, (strip, columns) in enumerate(zip(window.strips, links, strict=True)):
            m.submodules[f"line_{number}"] = line = AsyncFIFOBuffered(
                width=ENTRY.size, depth=len(strips[number]) + 8, w_domain="video", r_domain="sync"
            )
            m.submodules[f"packets_{number}"] = packets = PacketWriter(
                module.width, module.height, len(columns), self._modules.rows, quiet_bits
            )
            m.submodules[f"link_{number}"] = link = LinkTransmitter()
            wiring.connect(m, strip, line.w_stream)
            wiring.connect(m, line.r_stream, packets.entries)
            wiring.connect(m, packets.words, link.words)
            m.d.comb += packets.brightness.eq(brightness)
            m.d.comb += self.links.word_select(number, WIRES).eq(link.bits)
        if "status" in self.signature.members:
            m.d.comb += self.status.eq(self._status(m, window))
        return m

    def _status(self, m: Module, window: VideoWindow) -> Value:
        """Each kind of frame flips a bit of its own, which can cross to our clock."""
        flips, crossed = Signal(2), Signal(2)
        m.d.video += flips.eq(flips ^ Cat(window.sent, window.refused))
        m.submodules.status = FFSynchronizer(flips, crossed)
        sent, refused = recent(m, crossed ^ held(m, crossed), self._plan.clock_hz)
        return Cat(sent | refused, sent, refused)

    def _front_end(self, window: VideoWindow) -> Module:
        """All that runs on the video's clock."""
        m = Module()
        m.submodules.window = window
        if self._wall.video.input == "tmds":
            m.submodules.decoder = decoder = TmdsDecoder()
            m.d.comb += decoder.words.eq(self.tmds)
            video = decoder.video
        else:
            video = video_signals().create(path=("sampled",))
            m.d.sync += _wires(video).eq(_wires(self.video))

        rgb, de, vsync = video.rgb, video.de, video.vsync
        if matrix := self._wall.video.color_matrix:
            correction = ColorCorrection.of(matrix, self._wall.picture.curve)
            m.submodules.colors = colors = ColorCorrector(correction)
            m.d.comb += colors.color.eq(rgb)
            rgb = colors.corrected
            de, vsync = (delayed(m, strobe, colors.LATENCY) for strobe in (de, vsync))
        m.d.comb += [window.video.rgb.eq(rgb), window.video.de.eq(de), window.video.vsync.eq(vsync)]
        return m


def _wires(video: wiring.PureInterface) -> Value:
    return Cat(video.rgb, video.de, video.hsync, video.vsync)
