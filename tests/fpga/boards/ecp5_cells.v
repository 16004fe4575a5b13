// Ideal models of the ECP5 cells that a board's top level names.
module IB (input I, output O); assign O = I; endmodule
module BB (input I, T, output O, inout B); assign {B, O} = {T ? 1'bz : I, B}; endmodule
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

module IFS1P3DX (input D, SP, SCLK, CD, output reg Q);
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

// D0 is sent while the clock is high, and D1 after it, behind two further stages.
module ODDRX1F (input D0, D1, SCLK, RST, output reg Q);
    reg second = 0;
    reg [3:0] stages = 0;
    initial Q = 0;
    always @(posedge SCLK) {Q, second, stages} <= {stages, D0, D1};
    always @(negedge SCLK) Q <= second;
endmodule

module EHXPLLL (input CLKI, CLKFB, RST, STDBY, output reg CLKOP, output CLKOS, output reg LOCK);
    parameter CLKI_DIV = 1, CLKFB_DIV = 1, CLKOP_DIV = 1, CLKOS_DIV = 1, FEEDBK_PATH = "";
    parameter CLKOP_CPHASE = 0, CLKOP_FPHASE = 0, CLKOS_CPHASE = 0, CLKOS_FPHASE = 0;
    parameter CLKOP_ENABLE = "", CLKOS_ENABLE = "";
    initial begin CLKOP = 0; LOCK = 0; #100000 LOCK = 1; end
    always #(20000 * CLKI_DIV / CLKFB_DIV) CLKOP = !CLKOP;
endmodule

// A block RAM as the card uses it: 2,048 words of 9 bits or 4,096 of 4, written at A and read at B.
// Its other parameters are left out, and nothing is known of a word until it is written.
module DP16KD (
    input CLKA, CEA, OCEA, WEA, RSTA, CSA2, CSA1, CSA0,
    input CLKB, CEB, OCEB, WEB, RSTB, CSB2, CSB1, CSB0,
    input ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1, ADA0,
    input ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1, ADB0,
    input DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7, DIA6, DIA5,
        DIA4, DIA3, DIA2, DIA1, DIA0,
    input DIB17, DIB16, DIB15, DIB14, DIB13, DIB12, DIB11, DIB10, DIB9, DIB8, DIB7, DIB6, DIB5,
        DIB4, DIB3, DIB2, DIB1, DIB0,
    output DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6, DOA5,
        DOA4, DOA3, DOA2, DOA1, DOA0,
    output DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5,
        DOB4, DOB3, DOB2, DOB1, DOB0
);
    parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18;
    initial if (DATA_WIDTH_A != DATA_WIDTH_B || DATA_WIDTH_A != 9 && DATA_WIDTH_A != 4)
        $fatal(1, "a width that is not modelled");
    localparam UNUSED = DATA_WIDTH_A == 9;  // of the address's low bits
    reg [DATA_WIDTH_A - 1:0] words [0:4095], read = 0;
    wire [11:0] a = {ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2}
        >> UNUSED;
    wire [11:0] b = {ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2}
        >> UNUSED;
    always @(posedge CLKA) if (CEA && WEA)
        words[a] <= {DIA8, DIA7, DIA6, DIA5, DIA4, DIA3, DIA2, DIA1, DIA0};
    always @(posedge CLKB) if (CEB) read <= words[b];
    assign {DOB8, DOB7, DOB6, DOB5, DOB4, DOB3, DOB2, DOB1, DOB0} = read;
endmodule
