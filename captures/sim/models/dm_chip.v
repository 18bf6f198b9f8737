// A DM13C, DM11C or SE13C, from the datasheets' "serial data interface" and "open/short detection".
`timescale 1ns / 1ps
module dm_chip #(parameter WIDTH = 16, parameter real TPLH = 18, TPHL = 16) (
    input clk, sdi, le, oe,
    input [WIDTH-1:0] open_leds, shorted_leds,
    output sdo,
    output reg [WIDTH-1:0] latched = 0,
    output reg finds_shorts = 0
);
  reg [WIDTH-1:0] register = 0;
  reg testing = 0, switched = 0;

  assign #(TPLH, TPHL) sdo = register[WIDTH-1];

  task switch_mode;
    begin
      if (!switched) finds_shorts = !finds_shorts;
      switched = 1;
    end
  endtask

  // The test is run again after a switch by method 2, so that it is in the new mode.
  task test;
    if (testing) register <= latched & ~(finds_shorts ? shorted_leds : open_leds);
  endtask

  always @(posedge clk)
    if (le) begin
      switch_mode;
      test;
    end else register <= {register[WIDTH-2:0], sdi};

  always @(posedge le) begin
    latched = register;
    testing = !oe;
    switched = 0;
    if (clk) switch_mode;
    test;
  end
endmodule
