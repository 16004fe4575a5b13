// An exported card on LiteDRAM's model. With +hurried, a second model that believes in a far faster
// clock sees the commands too.
module bench;
    reg clk = 0, hurried;
    always #1 clk = !clk;
    wire [13:0] pins;
    wire [31:0] written, read;
    wire [10:0] address;
    wire [1:0] bank;
    wire ras_n, cas_n, we_n, data_oe, passed;
    ledwall card (
        .clk, .rst(1'b0), .rx_clock(1'b0), .rx_data(8'b0), .rx_control(2'b0), .brightness(8'hFF),
        .hub75_clk(pins[0]), .hub75_lat(pins[1]), .hub75_oe_n(pins[2]), .hub75_addr(pins[7:3]),
        .hub75_rgb(pins[13:8]), .sdram_ras_n(ras_n), .sdram_cas_n(cas_n), .sdram_we_n(we_n),
        .sdram_bank(bank), .sdram_address(address), .sdram_data_out(written),
        .sdram_data_oe(data_oe), .sdram_data_in({read, read}), .sdram_passed(passed)
    );
    model memory (
        .sys_clk(clk), .sys_rst(1'b0), .cs_n(1'b0), .ras_n, .cas_n, .we_n, .bank, .address,
        .wrdata(written), .rddata(read)
    );
    hurried_model other (
        .sys_clk(clk), .sys_rst(1'b0), .cs_n(!hurried), .ras_n, .cas_n, .we_n, .bank, .address,
        .wrdata(written)
    );
    initial begin
        hurried = $test$plusargs("hurried");
        repeat (`CLOCKS) @(negedge clk) $display("pins %b", pins);
        $finish;
    end
endmodule
