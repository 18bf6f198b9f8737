// An SM16237, from its truth table: a shift register with a latch that is open while LE is high.
`timescale 1ns / 1ps
module sm16237 #(parameter real TPLH = 23, TPHL = 21) (
    input clk, sdi, le,
    output sdo,
    output reg [15:0] latched = 0
);
  reg [15:0] register = 0;

  assign #(TPLH, TPHL) sdo = register[15];

  always @(posedge clk) register <= {register[14:0], sdi};
  always @(le or register) if (le) latched = register;
endmodule
