// A controller and a chain of shift-register drivers. The scenario calls the tasks below.
// Expected events come from what the controller sent, the chip models and the LEDs it broke.
`timescale 1ns / 1ps
module bench;
  localparam CHIPS = `CHIPS, WIDTH = `WIDTH, BITS = CHIPS * WIDTH;
  localparam [BITS-1:0] ALL_ON = -1;

  reg clk = 0, sdi = 0, le = 0, oe = 1, sdo_loose = 0;
  reg [BITS-1:0] open_leds = 0, shorted_leds = 0;
  reg [BITS-1:0] unsure = 0;  // LEDs whose faults the signal does not prove
  reg [2:0] row = 0, tested_row = 0;
  integer faulty_row = -1;  // on a sign, the row that has the broken LEDs
  wire in_circuit = faulty_row < 0 || row == faulty_row;
  wire [BITS-1:0] opens = in_circuit ? open_leds : 0, shorts = in_circuit ? shorted_leds : 0;
  wire [CHIPS:0] data;
  wire [BITS-1:0] latched;
  wire [CHIPS-1:0] finds_shorts;
  wire sdo = data[CHIPS] && !sdo_loose;
  wire [7:0] probes = {row, sdo, oe, le, sdi, clk};
  `include "analyzer.vh"

  assign data[0] = sdi;
  genvar n;
  for (n = 0; n < CHIPS; n = n + 1)
    if (`DETECTS)
      dm_chip #(WIDTH, `TPLH, `TPHL) chip (
          clk, data[n], le, oe, opens[n*WIDTH+:WIDTH], shorts[n*WIDTH+:WIDTH],
          data[n+1], latched[n*WIDTH+:WIDTH], finds_shorts[n]);
    else if (WIDTH == 8) hc595 #(`TPLH, `TPHL) chip (clk, data[n], le, data[n+1], latched[n*8+:8]);
    else sm16237 #(`TPLH, `TPHL) chip (clk, data[n], le, data[n+1], latched[n*WIDTH+:WIDTH]);

  real half = 247;  // of a clock period: about 2 MHz
  reg idle_high = 0, blanking = 0, sure = 1, sdi_late = 0;
  integer clocks = 0, le_clocks = 0, seen = 0, latches = 0, i;
  reg [BITS-1:0] read = 0, failed = 0;
  reg tested = 0, tested_shorts = 0, tested_surely = 0, was_shorts = 0;
  realtime rose;

  task write_words(input [BITS-1:0] words, input integer first, input integer stop);
    integer chip;
    begin
      $fwrite(log, ", \"words\": [");
      for (chip = 0; chip < CHIPS; chip = chip + 1) begin
        if (chip) $fwrite(log, ", ");
        if (chip * WIDTH < first || (chip + 1) * WIDTH > stop) $fwrite(log, "null");
        else $fwrite(log, "%0d", words[chip*WIDTH+:WIDTH]);
      end
      $fwrite(log, "]");
    end
  endtask

  // What the controller read while it sent the last `clocks` bits, and the broken LEDs in it.
  task log_readback;
    integer place, count;
    if (capturing && clocks) begin
      count = clocks < BITS ? clocks : BITS;
      $fwrite(log, "{\"type\": \"readback\"");
      if (latches) write_words(read << BITS - count, BITS - count, BITS);
      else write_words(read, 0, count);
      if (latches || !`DETECTS) $fdisplay(log, ", \"detection\": %0s}", json(tested));
      else $fdisplay(log, ", \"detection\": null}");
      for (place = BITS - 1; place >= BITS - count; place = place - 1)
        if (latches && failed[place]) begin
          $fwrite(log,
              "{\"type\": \"fault\", \"chip\": %0d, \"output\": %0d, \"kind\": \"%0s\", \"certain\": %0s",
              place / WIDTH, place % WIDTH, tested_shorts ? "short" : "open",
              json(tested_surely && !unsure[place]));
          if (`ROW_BITS) $fwrite(log, ", \"row\": %0d", tested_row);
          $fdisplay(log, "}");
        end
    end
  endtask

  task clock_bit(input value, input stay_high);
    begin
      clk = 0;
      #(half / 4) if (!sdi_late) sdi = value;
      #(half * 3 / 4);
      if (capturing && !(le && `DETECTS)) begin
        if (clocks < BITS) read = {read, sdo};
        clocks = clocks + 1;
        seen = seen + 1;
      end
      if (le) le_clocks = le_clocks + 1;
      clk = 1;
      if (sdi_late) sdi <= #4 value;
      #half clk = stay_high || idle_high;
    end
  endtask

  // Send the low `count` bits, highest first.
  task send(input [BITS+7:0] value, input integer count, input stay_high);
    integer place;
    for (place = count - 1; place >= 0; place = place - 1)
      clock_bit(value[place], stay_high && place == 0);
  endtask

  task raise_le;
    begin
      if (blanking) oe = 1;
      #250 le = 1;
      rose = $realtime;
      le_clocks = 0;
      #250;
    end
  endtask

  task log_latch(input integer method);
    begin
      log_readback;
      if (capturing) begin
        begin_event("latch", rose);
        write_words(latched, 0, seen);
        if (`ROW_BITS) $fwrite(log, ", \"row\": %0d", row);
        $fwrite(log, ", \"clocks\": %0d, \"le_clocks\": %0d, \"oe\": ", clocks, le_clocks);
        if (`PROBE_OE) $fdisplay(log, "\"%0s\"}", oe ? "high" : "low");
        else $fdisplay(log, "null}");
        latches = latches + 1;
      end
      if (`DETECTS) begin
        if (capturing && finds_shorts[0] != was_shorts) begin
          begin_event("mode", rose);
          $fdisplay(log, ", \"mode\": \"%0s\", \"method\": %0d}",
                    finds_shorts[0] ? "short" : "open", method);
        end
        if (clocks) begin  // a second latch does not undo what the first one found
          tested = 0;
          failed = 0;
        end
        if (!oe) begin
          tested = 1;
          tested_row = row;
          tested_shorts = finds_shorts[0];
          tested_surely = `PROBE_OE && sure && finds_shorts[0] == was_shorts;
          failed = failed | latched & (sdo_loose ? ALL_ON : tested_shorts ? shorts : opens);
        end
        was_shorts = finds_shorts[0];
      end
      clocks = 0;
      read = 0;
    end
  endtask

  task lower_le(input integer method);
    begin
      #250 le = 0;
      log_latch(method);
      #250 clk = idle_high;
      if (blanking) oe = 0;
      #3000;
    end
  endtask

  task latch;
    begin
      raise_le;
      lower_le(1);
    end
  endtask

  // A short pulse between two clocks that keep their pace.
  task latch_in_passing;
    fork
      #30 le = 1;
      #30 rose = $realtime;
      #120 le = 0;
      #120 le_clocks = 0;
      #121 log_latch(1);
    join
  endtask

  // A pulse of one sample at 24 MHz on CLK, which the chips count.
  task spike;
    begin
      #100 if (clocks < BITS) read = {read, sdo};
      clocks = clocks + 1;
      clk = 1;
      #42 clk = 0;
    end
  endtask

  // Send and latch. A method of 1 or 2 also switches the detection mode.
  task show(input [BITS-1:0] value, input integer method);
    begin
      send(value, BITS, method == 1);
      raise_le;
      if (method == 2) clock_bit(sdi, 0);
      lower_le(method == 2 ? 2 : 1);
    end
  endtask

  // As chips that take commands want it: LE is high for the last `count` clocks.
  task command(input [BITS-1:0] value, input integer count);
    begin
      send(value >> count, BITS - count, 0);
      raise_le;
      send(value, count, 0);
      lower_le(0);
    end
  endtask

  // The last latch was a write of this 5-bit gain to every chip.
  task expect_gain(input [4:0] g, input real rext);
    real gain;
    begin
      gain = (g[4] ? 0.25 : 1.0) * (g[3] ? 0.5 : 1.0) * (8 + 4 * g[2] + 2 * g[1] + g[0]) / 15.0;
      $fdisplay(log, "{\"type\": \"gain\", \"percent\": %0.2f, \"current_ma\": %0.2f}",
                100 * gain, gain * 18110 / rext);
    end
  endtask

  task open_led(input integer chip, input integer out);
    open_leds[chip*WIDTH+out] = 1;
  endtask

  task short_led(input integer chip, input integer out);
    shorted_leds[chip*WIDTH+out] = 1;
  endtask

  task begin_run;
    begin
      #1000 start_capture;
      #4000;
    end
  endtask

  initial begin
    `include "scenario.vh"
    log_readback;
    stop_capture;
  end
endmodule
