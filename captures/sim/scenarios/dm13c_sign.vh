// A sign of 7 rows that shows 12:45, and tests each row as it lights it. Chip 0 OUT11 is open in row 2.
// {"chip": "dm13c", "chips": 2, "mhz": 24, "row_bits": 3}
begin : sign
  reg [7*32-1:0] text;
  integer turn, x;
  text = {
    32'b00001000_01110000_00001000_11111000,
    32'b00011000_10001001_00011000_10000000,
    32'b00001000_00001000_00101000_11110000,
    32'b00001000_00010000_01001000_00001000,
    32'b00001000_00100000_01111100_00001000,
    32'b00001000_01000001_00001000_10001000,
    32'b00011100_11111000_00001000_01110000
  };
  faulty_row = 2;
  open_led(0, 11);
  begin_run;
  for (turn = 0; turn < 7; turn = turn + 1) begin
    $fwrite(log, "{\"type\": \"line\", \"rgb\": \"");
    for (x = 31; x >= 0; x = x - 1) $fwrite(log, "%h", {12{text[(6-turn)*32+x]}});
    $fdisplay(log, "\"}");
  end
  for (turn = 0; turn < 16; turn = turn + 1) begin
    send(text[(6-turn%7)*32+:32], BITS, 0);
    oe = 1;
    #500 row = turn % 7;
    #500 oe = 0;  // an LED is tested only if OE is low at the latch
    latch;
    #100_000;
  end
end
