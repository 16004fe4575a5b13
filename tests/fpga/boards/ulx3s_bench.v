// Video for an adapter's top level, valid only around one edge of the pixel clock. It prints the
// board's first four LEDs.
`timescale 1ps / 1ps

module bench;
    parameter VALID_AT = 0;  // the clock's level after that edge
    reg pixel_clock = 0;
    reg [26:0] video = 0;
    wire [3:0] leds;

    ledwall board (
        .wall_oscillator_0__io(1'b0), .wall_button_0__io(1'b0),
        .wall_video_0__clk__io(pixel_clock), .wall_video_0__data__io(video),
        .led_0__io(leds[0]), .led_1__io(leds[1]), .led_2__io(leds[2]), .led_3__io(leds[3])
    );

    integer x, y;
    initial begin
        #30000000;  // for the board's reset
        repeat (3)
            for (y = 0; y < 7; y = y + 1)
                for (x = 0; x < 44; x = x + 1) begin
                    #10000 video = {y == 5, 1'b0, x < 4 && y < 4};  // VSYNC, HSYNC and DE
                    #10000 pixel_clock = VALID_AT;
                    #10000 video = 0;
                    #10000 pixel_clock = !VALID_AT;
                end
        $display("%b", leds);
        $finish;
    end
endmodule
