// Feeds beats.hex to an exported core, with pauses, and prints "clock pins" for every clock.
module bench;
    parameter BEATS = 1, CLOCKS = 1;

    reg clk = 0, rst = 1, tvalid = 0;
    reg [25:0] beats[0:BEATS-1];
    integer clock = 0, sent = 0, seed = 1;
    wire tready;
    wire [13:0] pins;
    wire [25:0] beat = tvalid ? beats[sent] : 26'bx;
    wire taken = tvalid & tready;

    ledwall wall (
        .clk(clk), .rst(rst), .brightness(8'd255),
        .s_axis_tdata(beat[23:0]), .s_axis_tuser(beat[24]), .s_axis_tlast(beat[25]),
        .s_axis_tvalid(tvalid), .s_axis_tready(tready),
        .hub75_clk(pins[0]), .hub75_lat(pins[1]), .hub75_oe_n(pins[2]),
        .hub75_addr(pins[7:3]), .hub75_rgb(pins[13:8])
    );

    initial $readmemh("beats.hex", beats);
    always #1 clk = !clk;
    always @(posedge clk) begin
        rst <= 0;
        if (!rst) begin
            $display("%0d %b", clock, pins);
            clock <= clock + 1;
            sent <= sent + taken;
            if (taken || !tvalid) tvalid <= sent + taken < BEATS && $random(seed) % 3 != 0;
            if (clock == CLOCKS - 1) $finish;
        end
    end
endmodule
