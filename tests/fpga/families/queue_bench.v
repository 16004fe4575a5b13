// The exported SPRAM queue on Yosys's model of the block. Pixels that count up arrive every eighth
// clock. None is taken until the queue has been full for a while, and then they are taken at random.
module bench;
    reg clk = 0, rst = 1, ready = 0;
    integer clock = 0, sent = 0, seed = 1;
    wire [25:0] offered = sent * 8191;
    wire offers = clock % 8 == 3 && sent < 9000;
    wire [25:0] taken;
    wire valid, room, full;

    queue queue (
        .clk(clk), .rst(rst), .full(full),
        .arriving_color(offers ? offered[23:0] : 24'bx), .arriving_first(offered[24]),
        .arriving_last(offered[25]), .arriving_valid(offers), .arriving_ready(room),
        .pixels_color(taken[23:0]), .pixels_first(taken[24]), .pixels_last(taken[25]),
        .pixels_valid(valid), .pixels_ready(ready)
    );

    always #1 clk = !clk;
    always @(posedge clk) begin
        rst <= 0;
        clock <= clock + 1;
        sent <= sent + (offers && room);
        ready <= clock > 66_000 && $random(seed) % 4 != 0;
        if (clock == 66_000) $display("%0d", sent);
        if (valid && ready) $display("%0d", taken);
        if (clock == 150_000) $finish;
    end
endmodule
