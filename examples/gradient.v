// A top level that draws a moving gradient on a 32x16 HUB75 panel. Make the core first:
//
//     ledwall verilog examples/wall.toml -o ledwall.v

module gradient (
    input        clk,  // 50 MHz
    input        rst,
    output       hub75_clk,
    output       hub75_lat,
    output       hub75_oe_n,
    output [4:0] hub75_addr,
    output [5:0] hub75_rgb
);
    reg [4:0] x;
    reg [3:0] y;
    reg [7:0] frame;
    wire ready;

    // The core takes one frame for each refresh, so it paces the counter.
    always @(posedge clk)
        if (rst) {frame, y, x} <= 17'd0;
        else if (ready) {frame, y, x} <= {frame, y, x} + 17'd1;

    wire [7:0] red = {x, 3'd0};
    wire [7:0] green = {y, 4'd0};
    wire [7:0] blue = frame;

    ledwall wall (
        .clk(clk),
        .rst(rst),
        .s_axis_tdata({red, green, blue}),
        .s_axis_tvalid(!rst),
        .s_axis_tready(ready),
        .s_axis_tuser(x == 5'd0 && y == 4'd0),
        .s_axis_tlast(x == 5'd31),
        .brightness(8'd255),
        .hub75_clk(hub75_clk),
        .hub75_lat(hub75_lat),
        .hub75_oe_n(hub75_oe_n),
        .hub75_addr(hub75_addr),
        .hub75_rgb(hub75_rgb)
    );
endmodule
