// Runs the example's top level, and prints "clock pins" for every clock.
module bench;
    parameter CLOCKS = 1;

    reg clk = 0, rst = 1;
    integer clock = 0;
    wire [13:0] pins;

    gradient top (clk, rst, pins[0], pins[1], pins[2], pins[7:3], pins[13:8]);

    always #1 clk = !clk;
    always @(posedge clk) begin
        rst <= 0;
        if (!rst) begin
            $display("%0d %b", clock, pins);
            clock <= clock + 1;
            if (clock == CLOCKS - 1) $finish;
        end
    end
endmodule
