// The card, with each PHY's view of RGMII: what it sends leaves on its clock's edges, and what it
// takes is sampled 2 ns after those of the card's.
module bench (
    input rx_clk, rx_ctl, input [3:0] rxd, output tx_ctl, output [3:0] txd,
    input next_rx_clk, next_rx_ctl, input [3:0] next_rxd, output next_tx_ctl, output [3:0] next_txd
);
    wire [55:0] pins;
    wire tx_edges, next_tx_edges;
    reg tx_clk = 0, next_tx_clk = 0;
    always @(tx_edges) tx_clk <= #2000 tx_edges;
    always @(next_tx_edges) next_tx_clk <= #2000 next_tx_edges;
    ledwall card (
`include "connections.vh"
    );
endmodule
