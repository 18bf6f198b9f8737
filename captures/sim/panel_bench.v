// A controller and a HUB75 panel of SM16237s: six lanes, ROWS rows and PLANES bit planes.
// With FOLD, each row lies over two lines, in blocks of so many LEDs and the lower line first.
// With WALKING, A clocks a row register and C is its data; else the row lines are an address.
// The scenario paints `frame`, and calls `scan`. Expected events come from the chip models.
`timescale 1ns / 1ps
module bench;
  localparam CHIPS = `CHIPS, ROWS = `ROWS, PLANES = `PLANES, FOLD = `FOLD, WALKING = `WALKING;
  localparam OUTPUTS = 16 * CHIPS, DEPTH = FOLD ? 2 : 1;
  localparam COLUMNS = OUTPUTS / DEPTH, HALF = ROWS * DEPTH;

  reg clk = 0, le = 0, oe = 1;
  reg [5:0] sdi = 0;  // R1 is bit 0, and B2 bit 5
  reg [3:0] row = 0;  // A is bit 0
  reg has_seen_the_one = 0;
  wire [ROWS-1:0] selected;
  reg [11:0] frame[0:2*HALF-1][0:COLUMNS-1];  // a hex digit each for R, G and B
  wire [6*OUTPUTS-1:0] latched;
  wire [15:0] probes = {row, oe, le, clk, sdi};
  `include "analyzer.vh"

  genvar lane, n;
  for (lane = 0; lane < 6; lane = lane + 1) begin : lanes
    wire [CHIPS:0] data;
    assign data[0] = sdi[lane];
    for (n = 0; n < CHIPS; n = n + 1)
      sm16237 #(`TPLH, `TPHL) chip (clk, data[n], le, data[n+1], latched[lane*OUTPUTS+n*16+:16]);
  end

  row_register #(ROWS) row_driver (row[0], row[2], selected);
  always @(posedge row[0]) if (capturing && row[2]) has_seen_the_one = 1;

  // A latch has a row if it is lit, and if the capture shows which row that is.
  task log_latches(input real rose, input integer le_clocks, input is_lit);
    integer k, chip;
    for (k = 0; k < 6; k = k + 1) begin
      begin_event("latch", rose);
      $fwrite(log, ", \"lane\": \"%c%0d\", \"row\": ",
              k % 3 == 0 ? "R" : k % 3 == 1 ? "G" : "B", k / 3 + 1);
      if (!is_lit || WALKING && !has_seen_the_one) $fwrite(log, "null");
      else $fwrite(log, "%0d", WALKING ? $clog2(selected) : row);
      if (le_clocks) $fwrite(log, ", \"le_clocks\": %0d", le_clocks);
      $fwrite(log, ", \"words\": [");
      for (chip = 0; chip < CHIPS; chip = chip + 1) begin
        if (chip) $fwrite(log, ", ");
        $fwrite(log, "%0d", latched[k*OUTPUTS+chip*16+:16]);
      end
      $fdisplay(log, "]}");
    end
  endtask

  task clock_once;
    begin
      #125 clk = 1;
      #125 clk = 0;
    end
  endtask

  // The same word to every chip, with the last so many clocks under LE.
  task write_register(input integer le_clocks, input [15:0] word);
    integer sent;
    realtime rose;
    begin
      for (sent = 0; sent < OUTPUTS; sent = sent + 1) begin
        sdi = {6{word[15-sent%16]}};
        if (sent == OUTPUTS - le_clocks) begin
          #125 le = 1;
          rose = $realtime;
        end
        clock_once;
      end
      #250 le = 0;
      log_latches(rose, le_clocks, 0);
      #1000;
    end
  endtask

  task choose_row(input integer y);
    if (WALKING) begin
      row[2:1] = {y == 0, 1'b1};
      #250 row[0] = 1;
      #250 row[0] = 0;
      #250 row[1] = 0;
    end else row = y;
  endtask

  task show_plane(input integer y, input integer plane);
    integer sent, line, x, k;
    realtime rose;
    begin
      for (sent = 0; sent < OUTPUTS; sent = sent + 1) begin
        line = y;
        x = sent;
        if (FOLD) begin
          if (sent / FOLD % 2 == 0) line = y + ROWS;
          x = sent / (2 * FOLD) * FOLD + sent % FOLD;
        end
        for (k = 0; k < 6; k = k + 1) sdi[k] = frame[line+k/3*HALF][x][8-4*(k%3)+plane];
        clock_once;
      end
      #250 if (plane == 0) choose_row(y);
      #250 le = 1;
      rose = $realtime;
      #250 le = 0;
      log_latches(rose, 0, 1);
      #250 oe = 0;
      #(12_000 << plane) oe = 1;
    end
  endtask

  // Eight upright bars, as one bit plane can show them.
  task paint_bars;
    integer y, x, bar;
    for (y = 0; y < 2 * HALF; y = y + 1)
      for (x = 0; x < COLUMNS; x = x + 1) begin
        bar = 8 * x / COLUMNS;
        frame[y][x] = {{4{bar[2]}}, {4{bar[1]}}, {4{bar[0]}}};
      end
  endtask

  task begin_recording;
    integer y, x;
    begin
      #1000 start_capture;
      for (y = 0; y < 2 * HALF; y = y + 1) begin
        $fwrite(log, "{\"type\": \"line\", \"rgb\": \"");
        for (x = 0; x < COLUMNS; x = x + 1) $fwrite(log, "%h", frame[y][x]);
        $fdisplay(log, "\"}");
      end
      #4000;
    end
  endtask

  // So many rows from the `first`, round and round, each with its planes in turn.
  task scan(input integer first, input integer count);
    integer turn;
    begin
      for (turn = 0; turn < count * PLANES; turn = turn + 1)
        show_plane((first + turn / PLANES) % ROWS, turn % PLANES);
      #4000;
    end
  endtask

  initial begin
    `include "scenario.vh"
    stop_capture;
  end
endmodule
