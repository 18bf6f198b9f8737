// An SM16813PH: it keeps the first 24 bits, passes the rest on, and at a reset shows its colour.
// The datasheet does not say how a chip finds the gain word; this one keeps the last 16 bits.
`timescale 1ns / 1ps
module sm16813ph (
    input din,
    output dout,
    output reg [23:0] colour = 0,
    output reg [15:0] gain = 0
);
  wire clean;
  reg [23:0] own = 0;
  reg [15:0] last = 0;
  reg passing = 0;
  integer count = 0;
  realtime rose = 0;

  assign #60 clean = din;  // an inertial delay, so it also swallows spikes
  assign #(5, 0) dout = passing && clean;

  always @(posedge clean) begin
    rose = $realtime;
    disable reset;
  end

  always @(negedge clean)
    if (rose > 0 && $realtime - rose < 20_000) begin
      last = {last[14:0], $realtime - rose >= 600};
      if (count < 24) own = {own[22:0], last[0]};
      count = count + 1;
      passing = count >= 24;
    end

  always @(negedge clean) begin : reset
    #200_000;
    if (count >= 24) colour = own;
    if (count >= 40) gain = last;
    count = 0;
    passing = 0;
  end
endmodule
