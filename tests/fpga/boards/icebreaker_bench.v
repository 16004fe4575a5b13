// An iCEBreaker around the synthesised netlist. Only the PLL is replaced.
//
// events.hex has a word for each change of the inputs: time in ps, then {lock, button_n, rx}.
// The last word ends the run. pins.log gets "time pins" for each change of the outputs.
`timescale 1ps / 1ps

module pll_model (input PACKAGEPIN, RESETB, BYPASS, output reg PLLOUTGLOBAL = 0, output LOCK);
    parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0;
    localparam integer HALF_PERIOD = 1.0e6 / 24 * (DIVR + 1) * (1 << DIVQ) / (DIVF + 1);

    // There is no clock at first, then a clock without lock. It stops if the lock is lost.
    reg was_locked = 0;
    assign LOCK = bench.inputs[2];
    always @(posedge LOCK) was_locked <= 1;
    initial begin
        #(2 * HALF_PERIOD * 100);
        forever #HALF_PERIOD if (RESETB && !BYPASS && (LOCK || !was_locked)) PLLOUTGLOBAL = !PLLOUTGLOBAL;
    end
endmodule

module bench;
    parameter EVENTS = 1;

    reg [63:0] events[0:EVENTS-1];
    reg [2:0] inputs = 3'b011;
    wire [`OUTPUTS-1:0] pins;
    wire clk12 = 0, rx = inputs[0], button_n = inputs[1];
    integer log, n;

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
