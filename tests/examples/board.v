// Plays an Arduino's pins into a chain of the chip model, and records what an analyzer would see.
// Bit `row * OUTPUTS + place` of OPENS and SHORTS breaks an LED.
`timescale 1ps / 1ps
module board;
  parameter CHIPS = 1, WIDTH = 16, ROWS = 1;
  localparam OUTPUTS = CHIPS * WIDTH;
  parameter [ROWS*OUTPUTS-1:0] OPENS = 0, SHORTS = 0;

  reg [13:0] pins = 0;
  wire CLK = pins[12], SDI = pins[11], LE = pins[10], OE = pins[9];
  wire A = pins[2], B = pins[3], C = pins[4];
  wire [3:0] row = pins[5:2];
  wire [CHIPS:0] data;
  wire SDO = data[CHIPS];
  assign data[0] = SDI;

  genvar n;
  for (n = 0; n < CHIPS; n = n + 1) begin : chain
    dm_chip #(WIDTH) chip (
        .clk(CLK), .sdi(data[n]), .le(LE), .oe(OE), .sdo(data[n+1]),
        .open_leds(OPENS[row*OUTPUTS+n*WIDTH+:WIDTH]),
        .shorted_leds(SHORTS[row*OUTPUTS+n*WIDTH+:WIDTH]));
  end

  integer file;
  time at;
  reg [13:0] next;
  initial begin
    $dumpfile("board.vcd");
    $dumpvars(1, CLK, SDI, LE, OE, SDO);
    if (ROWS > 1) $dumpvars(1, A);
    if (ROWS > 2) $dumpvars(1, B);
    if (ROWS > 4) $dumpvars(1, C);
    file = $fopen("pins.txt", "r");
    while ($fscanf(file, "pins %d %d\n", at, next) == 2) #(at - $time) pins = next;
    $finish;
  end
endmodule
