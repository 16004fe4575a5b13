// Feeds beats.hex to an exported controller, and prints the LEDs of the cells in cells.vh for
// every clock. The cells have no system clock, and every wire to them is delayed.
module bench;
    parameter BEATS = 1, CLOCKS = 1, LEDS = 1;

    reg clk = 0, rst = 1;
    reg [25:0] beats[0:BEATS-1];
    integer clock = 0, sent = 0;
    wire s_axis_tvalid = sent < BEATS;
    wire [23:0] s_axis_tdata;
    wire s_axis_tready, s_axis_tuser, s_axis_tlast;
    wire [7:0] brightness = 255;
    wire [LEDS-1:0] leds;
    assign {s_axis_tlast, s_axis_tuser, s_axis_tdata} = beats[sent];

`include "cells.vh"

    initial $readmemh("beats.hex", beats);
    always #5 clk = !clk;
    always @(posedge clk) begin
        rst <= 0;
        if (!rst) begin
            $display("%b", leds & {LEDS{!oe_n}});
            clock <= clock + 1;
            sent <= sent + (s_axis_tvalid & s_axis_tready);
            if (clock == CLOCKS - 1) $finish;
        end
    end
endmodule
