// A 74HC595: a shift register, and a storage register that takes it as its own clock rises.
`timescale 1ns / 1ps
module hc595 #(parameter real TPLH = 19, TPHL = 19) (
    input clk, sdi, le,
    output sdo,
    output reg [7:0] latched = 0
);
  reg [7:0] register = 0;

  assign #(TPLH, TPHL) sdo = register[7];

  always @(posedge clk) register <= {register[6:0], sdi};
  always @(posedge le) latched <= register;
endmodule
