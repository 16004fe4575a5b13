"""Marks an export's synchronisers, and writes timing constraints for its clock crossings."""

import re
from collections.abc import Sequence

from .plain_ports import Port

_OTHER_CLOCKS = ("s_axis_aclk", "rx_clock", "next_rx_clock", "video_clock", "link_clock", "clock")
_ASYNCHRONOUS = ("uart_rx", "rx", "i2c_sda")
# For Vivado, for Quartus, and for Synplify and Gowin's synthesis.
_MARK = '(* ASYNC_REG = "TRUE", preserve, syn_preserve = 1 *)'
MAX_DELAY_NS = 5  # under a period of any clock up to 200 MHz


def with_marked_synchronisers(verilog: str) -> str:
    """Amaranth calls their registers stage0 and stage1, and nothing else has those names."""
    return re.sub(r"^  (reg (?:\[\S+\] )?stage\d\b)", rf"  {_MARK} \1", verilog, flags=re.M)


def _named(ports: Sequence[Port], names: Sequence[str]) -> list[str]:
    return [port.name for port in ports if port.name in names]


def crossings_note(ports: Sequence[Port]) -> list[str]:
    """A paragraph for the header, if there is anything to say."""
    names = _named(ports, _OTHER_CLOCKS + _ASYNCHRONOUS)
    return [
        f"Unrelated to clk, and synchronised inside: {', '.join(names)}. The option --constraints\n"
        "writes timing constraints for this, as XDC and SDC."
    ] * bool(names)


_WHY = f"""\
# Counts cross between the clocks in Gray code, so their bits must arrive within one period of
# each other. That is why these paths are bounded, and not declared false. Lower the bound of
# {MAX_DELAY_NS} ns if a clock is faster than {1000 // MAX_DELAY_NS} MHz."""


def xdc(name: str, ports: Sequence[Port]) -> str:
    """For Vivado, which finds the clocks by the module's own ports."""
    lines = [f"# Constraints for {name}. Read them with: read_xdc -ref {name} FILE"]
    for other in _named(ports, _OTHER_CLOCKS):
        clocks = [f"[get_clocks -of_objects [get_ports {x}]]" for x in ("clk", other)]
        lines.append(_WHY)
        for start, end in (clocks, clocks[::-1]):
            lines.append(f"set_max_delay -datapath_only -from {start} -to {end} {MAX_DELAY_NS}")
    lines += [f"set_false_path -through [get_ports {x}]" for x in _named(ports, _ASYNCHRONOUS)]
    return "\n".join([*lines, ""])


def sdc(name: str, ports: Sequence[Port]) -> str:
    """For other tools, which know clocks and ports only by the top level's names."""
    lines = [f"# Constraints for {name}. Put in your own top level's names for clocks and ports."]
    for other in _named(ports, _OTHER_CLOCKS):
        lines.append(_WHY)
        for start, end in (("clk", other), (other, "clk")):
            between = f"-from [get_clocks {start}] -to [get_clocks {end}]"
            lines += [f"set_max_delay {between} {MAX_DELAY_NS}", f"set_false_path -hold {between}"]
    lines += [f"set_false_path -from [get_ports {x}]" for x in _named(ports, _ASYNCHRONOUS)]
    return "\n".join([*lines, ""])
