// The exported player on a flash that is asleep. It prints "clock first last colour" for each pixel,
// and at the end whether the flash is let go. From LINK_AT on, the link offers one pixel.
`timescale 1ns / 1ps
module bench;
    parameter CLOCKS = 1, LINK_AT = 1 << 30, HALF_NS = 1;

    reg clk = 0, rst = 1, ready = 0, link_valid = 0;
    integer clock = 0, seed = 1;
    wire cs_n, sck, copi, valid, first, last, link_ready;
    wire [23:0] color;
    wire [3:0] io;
    assign io[0] = copi;

    // The flash answers late: 7 ns by its datasheet, and the rest is for the FPGA's pads.
    wire #25 cipo = io[1];
    qspi_flash #(.MEM_DEPTH(`FLASH_BYTES)) flash (.clk(sck), .csb(cs_n), .io(io));
    player player (
        .clk(clk), .rst(rst), .flash_cs_n(cs_n), .flash_sck(sck), .flash_copi(copi), .flash_cipo(cipo),
        .pixels_color(color), .pixels_first(first), .pixels_last(last),
        .pixels_valid(valid), .pixels_ready(ready),
        .link_color(24'habcdef), .link_first(1'b1), .link_last(1'b0),
        .link_valid(link_valid), .link_ready(link_ready)
    );

    realtime released = 0;
    always @(posedge cs_n) released = $realtime;
    always @(negedge cs_n) if ($realtime - released < 30_000) $fatal(1, "the flash is not awake yet");
    initial #1 begin
        $readmemh("flash.hex", flash.memory);
        flash.powered_up = 0;
    end
    always #HALF_NS clk = !clk;
    always @(posedge clk) begin
        rst <= 0;
        clock <= clock + 1;
        ready <= $random(seed) % 4 == 0;
        link_valid <= clock == LINK_AT || link_valid && !link_ready;
        if (valid && ready) $display("%0d %0d %0d %0d", clock, first, last, color);
        if (clock == CLOCKS) begin
            $display("%b", cs_n);
            $finish;
        end
    end
endmodule
