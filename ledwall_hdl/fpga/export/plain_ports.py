"""Gives any component flat ports with plain names."""

from collections.abc import Iterator
from dataclasses import dataclass

from amaranth import ClockDomain, Const, Module, Value
from amaranth.build import Platform
from amaranth.hdl import Fragment
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.streams import RGB
from ...zeros import without_zeros
from .verilog_keywords import KEYWORDS

# The pixel stream of a wall is AXI4-Stream, with the marks that video cores use.
AXI_NAMES = {
    "pixels_color": "s_axis_tdata",
    "pixels_valid": "s_axis_tvalid",
    "pixels_ready": "s_axis_tready",
    "pixels_first": "s_axis_tuser",
    "pixels_last": "s_axis_tlast",
    "pixels_clock": "s_axis_aclk",
}


@dataclass(frozen=True)
class Port:
    name: str
    is_input: bool
    width: int

    @property
    def bits(self) -> str:
        return f"[{self.width - 1}:0]" if self.width > 1 else ""


def _wires(design: wiring.Component) -> Iterator[tuple[str, wiring.Flow, Value]]:
    """Every port that carries something, with a structure's fields apart."""
    for path, member, port in design.signature.flatten(design):
        name = "_".join(str(part) for part in path if part != "payload")
        if (
            isinstance(port, data.View)
            and isinstance(port.shape(), data.StructLayout)
            and port.shape() != RGB
        ):
            parts = {f"{name}_{field}": Value.cast(port[field]) for field, _ in port.shape()}
        else:
            parts = {name: Value.cast(port)}
        for part, wire in parts.items():
            if len(wire) and not isinstance(wire, Const):
                yield part, member.flow, wire


class PlainPorts(wiring.Component):
    """`design` with `clk`, `rst` and its own ports.

    Those in `names` are renamed and come first. If there are `only` those, other inputs stay low.
    A design that is not `clocked` by the system has no `clk` or `rst`.
    """

    def __init__(
        self,
        design: wiring.Component,
        names: dict[str, str],
        *,
        only: bool = False,
        clocked: bool = True,
    ) -> None:
        self._design, self._domain = design, ClockDomain("sync")
        found = {name: (flow, wire) for name, flow, wire in _wires(design)}
        system = {"clk": (In, self._domain.clk), "rst": (In, self._domain.rst)}
        self._wires = system if clocked else {}
        self._wires |= {new: found.pop(old) for old, new in names.items() if old in found}
        for name, (flow, wire) in () if only else found.items():
            suffix = ("_out" if flow == Out else "_in") * (name in KEYWORDS)
            self._wires[name + suffix] = flow, wire
        super().__init__({name: flow(len(wire)) for name, (flow, wire) in self._wires.items()})

    def port_list(self) -> list[Port]:
        return [Port(name, flow == In, len(wire)) for name, (flow, wire) in self._wires.items()]

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.domains.sync = self._domain
        m.submodules.top = without_zeros(Fragment.get(self._design, platform))
        for name, (flow, wire) in self._wires.items():
            port = getattr(self, name)
            m.d.comb += wire.eq(port) if flow == In else port.eq(wire)
        return m
