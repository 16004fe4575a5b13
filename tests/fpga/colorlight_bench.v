// Ideal models of the ECP5 cells that a board's top level names.
module IB (input I, output O); assign O = I; endmodule
module OBZ (input I, T, output O); assign O = T ? 1'bz : I; endmodule

module DELAYG (input A, output reg Z);
    parameter DEL_MODE = "", DEL_VALUE = 0;
    initial Z = 0;
    always @(A) Z <= #(25 * DEL_VALUE) A;
endmodule

module OFS1P3DX (input D, SP, SCLK, CD, output reg Q);
    initial Q = 0;
    always @(posedge SCLK) Q <= D;
endmodule

module FD1S3AX (input D, CK, output reg Q);
    parameter GSR = "";
    initial Q = 0;
    always @(posedge CK) Q <= D;
endmodule

// Q0 is taken at a rising edge and Q1 at the falling edge after it.
module IDDRX1F (input D, SCLK, RST, output reg Q0, Q1);
    reg rising = 0, falling = 0;
    initial {Q0, Q1} = 0;
    always @(negedge SCLK) falling <= D;
    always @(posedge SCLK) {rising, Q0, Q1} <= {D, rising, falling};
endmodule

// D0 is sent while the clock is high, and D1 after it.
module ODDRX1F (input D0, D1, SCLK, RST, output reg Q);
    reg second = 0;
    initial Q = 0;
    always @(posedge SCLK) {Q, second} <= {D0, D1};
    always @(negedge SCLK) Q <= second;
endmodule

module EHXPLLL (input CLKI, CLKFB, RST, STDBY, output reg CLKOP, output CLKOS, output reg LOCK);
    parameter CLKI_DIV = 1, CLKFB_DIV = 1, CLKOP_DIV = 1, CLKOS_DIV = 1, FEEDBK_PATH = "";
    parameter CLKOP_CPHASE = 0, CLKOP_FPHASE = 0, CLKOS_CPHASE = 0, CLKOS_FPHASE = 0;
    parameter CLKOP_ENABLE = "", CLKOS_ENABLE = "";
    initial begin CLKOP = 0; LOCK = 0; #100000 LOCK = 1; end
    always #(20000 * CLKI_DIV / CLKFB_DIV) CLKOP = !CLKOP;
endmodule

// The card, with a PHY's view of RGMII: what it sends leaves on its clock's edges, and what it
// takes is sampled 2 ns after those of the card's.
module bench (input rx_clk, rx_ctl, input [3:0] rxd, output tx_ctl, output [3:0] txd);
    wire [19:0] pins;
    wire tx_edges;
    reg tx_clk = 0;
    always @(tx_edges) tx_clk <= #2000 tx_edges;
    ledwall card (
`include "connections.vh"
    );
endmodule
