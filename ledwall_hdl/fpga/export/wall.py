"""A wall as one Verilog file."""

from dataclasses import replace

from ...links.bus.wishbone import canvas_address
from ...systems import NetworkWall, ScreenAdapter, ScreenModule
from ...systems.ported import PortedWall
from ...wall import Plan, Wall, plan_wall
from ...wall.plan.figures import plan_text
from ...wall.plan.links import plan_store
from ...wall.settings import settings_text
from .frame_ram import with_zeros
from .plain_ports import AXI_NAMES, PlainPorts
from .verilog_text import Export, export, require_module_name

_MEANINGS = {
    "rst": "Synchronous reset, active high",
    "s_axis_tdata": "Red in 23:16, green in 15:8, blue in 7:0; rows from the top left",
    "s_axis_tvalid": "AXI4-Stream handshake",
    "s_axis_tready": "AXI4-Stream handshake",
    "s_axis_tuser": "First pixel of a frame",
    "s_axis_tlast": "Last pixel of a line",
    "s_axis_aclk": "The clock of the s_axis ports",
    "brightness": "Light is proportional to it; 255 is full",
    "hub75_clk": "Shift clock",
    "hub75_lat": "Latch",
    "hub75_oe_n": "Output enable; low is lit",
    "hub75_addr": "A in bit 0 to E in bit 4",
    "hub75_rgb": "R1 G1 B1 R2 G2 B2 from bit 0, then the next cable",
    "leds": "High is lit. LED k of pixel (x, y) is bit (k * height + y) * width + x",
    "matrix_data": "For each chain, bit LED * bands + band; the top left pixel's bit comes first",
    "matrix_shift": "The chains take matrix_data as it rises",
    "matrix_latch": "The chains' bits reach their outputs as it rises",
    "matrix_row_data": "For the row register: high for the top row of each band",
    "matrix_row_clock": "The row register's clock. Each of its outputs clocks a row of cells",
    "matrix_rows": "A line for each row, high to select it; the top row is bit 0",
    "matrix_columns": "The columns of each LED's matrix in turn, from the left",
    "matrix_write": "The selected cells take a bit as it rises",
    "matrix_halftone": "To the cells' halftone inputs",
    "matrix_frame_sync": "The counters are loaded as it rises",
    "matrix_advance": "Every cell moves on by a bit as it rises",
    "matrix_oe_n": "Low is lit. It is high in reset, and until the cells hold a picture",
    "uart_rx": "Adalight, Awa or TPM2, 8N1; idles high, and may be asynchronous",
    "wb_cyc": "Wishbone B4, classic",
    "wb_stb": "With wb_cyc, asks for an access",
    "wb_we": "High to write",
    "wb_sel": "Byte selects",
    "wb_dat_w": "The word that is written",
    "wb_dat_r": "The word that is read, with wb_ack",
    "wb_ack": "Ends the access",
    "i2c_scl_low": "Pull the light sensor's SCL low; otherwise let it float",
    "i2c_sda_low": "The same for SDA",
    "i2c_sda": "The level on SDA",
    "video_clock": "The pixel clock; the video is taken on its rising edge",
    "video_rgb": "Parallel RGB, while video_de is high",
    "video_de": "High for active pixels",
    "video_hsync": "Either polarity",
    "video_vsync": "Either polarity",
    "tmds": "Ten bits of each lane, earliest lowest, at any alignment: blue in 9:0, green, red",
    "links": "Six bits for each link: two for each lane, the lower for the first half of clk",
    "link_clock": "The clock that comes with link_in",
    "link_in": "Two bits for each lane, the lower being the earlier",
    "link_out": "The same for the next module, on clk",
    "rx_clock": "RGMII's receive clock, 125 MHz. The rx and tx ports all run on it",
    "rx_data": "From DDR registers: the rising edge's nibble is the lower",
    "rx_control": "RX_CTL at the rising edge, and above it at the falling",
    "tx_data": "To DDR registers, in the same order",
    "tx_control": "TX_CTL, in the same order",
    "next_rx_clock": "The same for the socket of the next card, whose ports all run on it",
    **dict.fromkeys(("next_rx_data", "next_rx_control"), "What the next card sends back"),
    **dict.fromkeys(("next_tx_data", "next_tx_control"), "What is passed on to it"),
    "card_mac": "Tie the card ports to this card's values, which are listed above",
    "card_ip": "Its IPv4 address",
    "card_broadcast": "That of its subnet's broadcast",
    "card_base_offset": "Of its first pixel in DDP",
    "card_first_universe": "For sACN and Art-Net",
    "card_x": "The left of its window, for the factory protocol",
    "card_y": "The top of that",
    "card_number": "Its place in the chain, from 0",
    "sdram_ras_n": "Put every sdram port through a register at its pad, all equally late",
    "sdram_cas_n": "Tie CS and DQM low, and CKE high",
    "sdram_we_n": "Give the SDRAM clk, inverted, through a DDR register",
    "sdram_bank": "To BA",
    "sdram_address": "To A",
    "sdram_data_out": "To DQ, while sdram_data_oe is high",
    "sdram_data_oe": "Drive DQ",
    "sdram_data_in": "From DDR registers on DQ: the rising edge's word is the lower",
    "sdram_passed": "The memory has passed its test",
    "sdram_failed": "It has failed, and the panels stay dark",
    "place": "The number of modules before this one on its link",
    "errors": "The frames that came damaged",
}

_ROLES = {"module": ScreenModule, "adapter": ScreenAdapter}


def _reads_what_it_never_wrote(plan: Plan) -> bool:
    """A lasting picture begins black, and some shift positions may have no pixel."""
    store, pixels = plan_store(plan), plan.wall.width * plan.wall.height
    return store is not None and (store.copies or store.words * store.lanes > pixels)


def export_wall(wall: Wall, name: str = "ledwall") -> Export:
    require_module_name(name)
    plan = plan_wall(wall)
    about = [
        plan_text(plan, serial=wall.ports.serial),
        f"Made by: ledwall verilog wall.toml -o {name}.v --name {name}\nwith this in wall.toml:",
        "\n".join(f"    {line}" for line in settings_text(wall).split("\n")),
    ]
    for network in wall.networks if wall.card else ():
        values = (f"    card_{name} = 'h{value:x}" for name, value in network.identity.items())
        about.append("\n".join([f"For card {network.card_number}:", *values]))
    meanings = _MEANINGS | {
        "clk": f"{wall.timing.clock_mhz:g} MHz",
        "wb_adr": "Words: 0 status, 1 commit, 2 brightness, 3 size; "
        f"pixels in rows from {canvas_address(wall.width * wall.height):#x}",
    }
    if wall.tuning:
        meanings["hub75_oe_n"] = "The connector's OE: the chips' grey clock or row pulse"
    system = NetworkWall if wall.network else PortedWall
    design = (_ROLES[wall.board.role] if wall.modules else system)(plan)
    made = export(PlainPorts(design, AXI_NAMES), name, about, meanings)
    if _reads_what_it_never_wrote(plan):
        made = replace(made, text=with_zeros(made.text))
    lines = about[0].split("\n")
    return replace(made, rates=tuple(x for x in lines if x.startswith(("Clock", "Refresh"))))


def wall_verilog(wall: Wall, name: str = "ledwall") -> str:
    """The wall as self-contained Verilog. The top module is `name`, which prefixes the others."""
    return export_wall(wall, name).text
