// A board around a synthesised netlist. Only the PLL is replaced.
//
// events.hex has a word for each change of the inputs: time in ps, then {lock, button_n, rx}.
// The last word ends the run. pins.log gets "time pins" for each change of the outputs.
`timescale 1ps / 1ps

// There is no clock at first, then a clock without lock. It stops if the lock is lost.
module pll_model #(parameter integer HALF_PERIOD = 1) (input runs, output reg clock = 0, output lock);
    reg was_locked = 0;
    assign lock = bench.inputs[2];
    always @(posedge lock) was_locked <= 1;
    initial begin
        #(2 * HALF_PERIOD * 100);
        forever #HALF_PERIOD if (runs && (lock || !was_locked)) clock = !clock;
    end
endmodule

module ice40_pll (input PACKAGEPIN, RESETB, BYPASS, output PLLOUTGLOBAL, LOCK);
    parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0;
    localparam integer HALF_PERIOD = 1.0e6 / 24 * (DIVR + 1) * (1 << DIVQ) / (DIVF + 1);
    pll_model #(HALF_PERIOD) model (RESETB && !BYPASS, PLLOUTGLOBAL, LOCK);
endmodule

module gowin_pll (
    input CLKIN, CLKFB, RESET, RESET_P, input [5:0] FBDSEL, IDSEL, ODSEL,
    input [3:0] PSDA, FDLY, DUTYDA, output CLKOUT, LOCK
);
    parameter DEVICE = "", FCLKIN = "", IDIV_SEL = 0, FBDIV_SEL = 0, ODIV_SEL = 0;
    localparam integer HALF_PERIOD = 1.0e6 / 54 * (IDIV_SEL + 1) / (FBDIV_SEL + 1);
    pll_model #(HALF_PERIOD) model (!RESET && !RESET_P, CLKOUT, LOCK);
endmodule

module bench;
    parameter EVENTS = 1;

    reg [63:0] events[0:EVENTS-1];
    reg [2:0] inputs = 3'b011;
    reg swing = 0;
    wire [`OUTPUTS-1:0] pins;
    wire oscillator = swing, rx = inputs[0], button_n = inputs[1];
    integer log, n;

`ifdef OSCILLATOR_PS
    always #(`OSCILLATOR_PS / 2) swing = !swing;
`endif
`ifdef FLASH_BYTES
    // It holds flash.hex, and is asleep, as an iCE40 leaves it.
    wire flash_cs_n, flash_sck, copi;
    wire [3:0] flash_io;
    assign flash_io[0] = copi;
    qspi_flash #(.MEM_DEPTH(`FLASH_BYTES)) flash (.clk(flash_sck), .csb(flash_cs_n), .io(flash_io));
    initial #1 begin
        $readmemh("flash.hex", flash.memory);
        flash.powered_up = 0;
    end
`endif

    ledwall board (
`include "connections.vh"
    );

    always @(pins) if ($time > 0) $fdisplay(log, "%0d %b", $time, pins);
    initial begin
        log = $fopen("pins.log", "w");
        $readmemh("events.hex", events);
        #1 $fdisplay(log, "0 %b", pins);
        for (n = 0; n < EVENTS; n = n + 1) begin
            #((events[n] >> 4) - $time);
            inputs = events[n][2:0];
        end
        $fclose(log);
        $finish;
    end
endmodule
