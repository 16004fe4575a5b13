// The card and its SDRAM, whose word is steady from 6 ns after its clock until 2 ns after the next.
// The pads and the tracks add +delay picoseconds to a read, and the bits of +stuck are read as high.
`timescale 1ps / 1ps
module bench;
    wire [55:0] pins;
    wire [31:0] dq, word;
    wire [10:0] address;
    wire [1:0] bank;
    wire [31:0] breaches;
    wire clock, ras_n, cas_n, we_n, driving, led_n, tx_edges, tx_ctl;
    wire [3:0] txd;
    wire [3:0] rxd = 0;
    wire rx_clk = 0, rx_ctl = 0;
    ledwall card (
`include "connections.vh"
    );

    reg [31:0] stuck, on_lines = 0;
    integer delay, clocks;
    // The chip drives weakly here, so that the strength of a line tells whether the card does.
    reg [23:0] strength = 0;
    always @(negedge clock) #1000 $sformat(strength, "%v", dq[0]);
    assign (weak0, weak1) dq = on_lines | stuck;
    sdram chip (
        .clk(clock), .rst(1'b0), .ras_n, .cas_n, .we_n, .bank, .address,
        .data_out(dq), .data_oe(strength == "St0" || strength == "St1"), .word, .driving, .breaches
    );
    always @(posedge clock) begin
        #1 on_lines <= #(2000 + delay) $random;
        if (driving) on_lines <= #(6000 + delay) word;
    end

    initial begin
        if (!$value$plusargs("delay=%d", delay) || !$value$plusargs("stuck=%d", stuck)
            || !$value$plusargs("clocks=%d", clocks)) $fatal;
        repeat (clocks) @(negedge card.clk) $display("%b %b", led_n, pins);
        $display("%0d", breaches);
        $finish;
    end
endmodule
