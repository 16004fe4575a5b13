"""Models of Gowin's block RAMs, for which Yosys has only empty shells.

They keep to Gowin's UG285. An address counts bits from its top, so a word of 4 bits takes bits 13
to 2. From 16 bits up, its lowest bits enable the bytes. Only the mode without an output register
is modelled, and a port that writes gives no defined word.
"""

import re

_PORT = """
    localparam SHIFT{p} = $clog2({width} >= 9 ? {width} / {byte} * 8 : {width});
    localparam LANE{p} = {width} < {byte} ? {width} : {byte};
    wire [31:0] at{p} = (AD{p} >> SHIFT{p}) * {width};
    integer lane{p};
    always @(posedge CLK{p})
        if (RESET{p}) DO{p} <= 0;
        else if (CE{p} && BLKSEL{p} == {select}) begin
            DO{p} <= WRE{p} || {mode} ? 'bx : bits[at{p} +: {width}];
            for (lane{p} = 0; lane{p} < {width} / LANE{p}; lane{p} = lane{p} + 1)
                if (WRE{p} && ({width} < 16 || AD{p}[lane{p}]))
                    bits[at{p} + lane{p} * LANE{p} +: LANE{p}]
                        <= DI{p}[lane{p} * LANE{p} +: LANE{p}];
        end
"""
# Each port's letter, and the endings of its parameters' names.
_SINGLE, _DUAL = {"": ("", "")}, {"A": ("_0", "0"), "B": ("_1", "1")}
_KINDS = {"SP": (_SINGLE, 8), "SPX9": (_SINGLE, 9), "DPB": (_DUAL, 8), "DPX9B": (_DUAL, 9)}


def _model(name, ports, byte):
    top, rows = 4 * byte // len(ports) - 1, [f"INIT_RAM_{n:02X}" for n in range(64)]
    declared, body = [], []
    for p, (long, short) in ports.items():
        declared.append(
            f"input CLK{p}, CE{p}, OCE{p}, RESET{p}, WRE{p}, input [2:0] BLKSEL{p}, "
            f"input [13:0] AD{p}, input [{top}:0] DI{p}, output reg [{top}:0] DO{p} = 0"
        )
        names = {
            "width": f"BIT_WIDTH{long}",
            "select": f"BLK_SEL{long}",
            "mode": f"READ_MODE{short}",
        }
        body.append(f"parameter {', '.join(f'{x} = 1' for x in names.values())};")
        body.append(f"parameter WRITE_MODE{short} = 0;{_PORT.format(p=p, byte=byte, **names)}")
    return f"""
module {name} ({", ".join(declared)});
    parameter RESET_MODE = "";
    parameter [{32 * byte - 1}:0] {", ".join(f"{row} = 0" for row in rows)};
    reg [{2048 * byte - 1}:0] bits = {{{", ".join(reversed(rows))}}};
    {" ".join(body)}
endmodule
"""


def with_block_rams(cells):
    """Yosys's models of Gowin's cells, with these in place of any of their names."""
    others = re.sub(rf"^module ({'|'.join(_KINDS)}) ?\(.*?^endmodule", "", cells, flags=re.M | re.S)
    return others + "".join(_model(name, *kind) for name, kind in _KINDS.items())
