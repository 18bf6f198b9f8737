// A row driver that is a shift register, such as the SM5368: the row that holds the 1 is lit.
`timescale 1ns / 1ps
module row_register #(parameter ROWS = 8) (
    input clk, data,
    output reg [ROWS-1:0] selected = 0
);
  always @(posedge clk) selected <= {selected[ROWS-2:0], data};
endmodule
