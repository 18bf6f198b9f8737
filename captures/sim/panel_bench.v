// A controller and a HUB75 panel of SM16237s: six lanes, 16 rows and four bit planes.
// The scenario paints `frame`, and calls `scan`. Expected events come from the chip models.
`timescale 1ns / 1ps
module bench;
  localparam CHIPS = `CHIPS, COLUMNS = 16 * CHIPS, ROWS = 16, PLANES = 4;

  reg clk = 0, le = 0, oe = 1;
  reg [5:0] sdi = 0;  // R1 is bit 0, and B2 bit 5
  reg [3:0] row = 0;
  reg [11:0] frame[0:2*ROWS-1][0:COLUMNS-1];  // a hex digit each for R, G and B
  wire [6*COLUMNS-1:0] latched;
  wire [15:0] probes = {row, oe, le, clk, sdi};
  `include "analyzer.vh"

  genvar lane, n;
  for (lane = 0; lane < 6; lane = lane + 1) begin : lanes
    wire [CHIPS:0] data;
    assign data[0] = sdi[lane];
    for (n = 0; n < CHIPS; n = n + 1)
      sm16237 #(`TPLH, `TPHL) chip (clk, data[n], le, data[n+1], latched[lane*COLUMNS+n*16+:16]);
  end

  task log_latches(input real rose);
    integer k, chip;
    for (k = 0; k < 6; k = k + 1) begin
      begin_event("latch", rose);
      $fwrite(log, ", \"lane\": \"%c%0d\", \"row\": %0d, \"words\": [",
              k % 3 == 0 ? "R" : k % 3 == 1 ? "G" : "B", k / 3 + 1, row);
      for (chip = 0; chip < CHIPS; chip = chip + 1) begin
        if (chip) $fwrite(log, ", ");
        $fwrite(log, "%0d", latched[k*COLUMNS+chip*16+:16]);
      end
      $fdisplay(log, "]}");
    end
  endtask

  task show_plane(input integer y, input integer plane);
    integer x, k;
    realtime rose;
    begin
      for (x = 0; x < COLUMNS; x = x + 1) begin
        for (k = 0; k < 6; k = k + 1) sdi[k] = frame[y+k/3*ROWS][x][8-4*(k%3)+plane];
        #125 clk = 1;
        #125 clk = 0;
      end
      #250 row = y;
      #250 le = 1;
      rose = $realtime;
      #250 le = 0;
      log_latches(rose);
      #250 oe = 0;
      #(12_000 << plane) oe = 1;
    end
  endtask

  // So many rows from the top, round and round, each with its planes in turn.
  task scan(input integer count);
    integer turn, x;
    begin
      #1000 start_capture;
      for (turn = 0; turn < 2 * ROWS; turn = turn + 1) begin
        $fwrite(log, "{\"type\": \"line\", \"rgb\": \"");
        for (x = 0; x < COLUMNS; x = x + 1) $fwrite(log, "%h", frame[turn][x]);
        $fdisplay(log, "\"}");
      end
      #4000;
      for (turn = 0; turn < count * PLANES; turn = turn + 1)
        show_plane(turn / PLANES % ROWS, turn % PLANES);
      #4000;
    end
  endtask

  initial begin
    `include "scenario.vh"
    stop_capture;
  end
endmodule
