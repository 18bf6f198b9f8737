// A controller and a chain of SM16813PH. The scenario calls the tasks below.
// Expected frames are the bits that the controller sent, and the chip models must show the same.
// A scenario for a relative, or with bits that the model reads otherwise, clears `modelled`.
`timescale 1ns / 1ps
module bench;
  localparam CHIPS = `CHIPS;

  reg din = 0;
  wire [CHIPS:0] data;
  wire [24*CHIPS-1:0] colours;
  wire [16*CHIPS-1:0] gains;
  wire [7:0] probes = din;
  `include "analyzer.vh"

  assign data[0] = din;
  genvar n;
  for (n = 0; n < CHIPS; n = n + 1)
    sm16813ph chip (data[n], data[n+1], colours[24*n+:24], gains[16*n+:16]);

  real t0h = 303, t0l = 948, t1h = 901, t1l = 350;
  reg sent[0:8191];
  integer count = 0, missed = 0, i, f;
  reg anchored = 0, modelled = 1;
  // The frame's layout: channels in the order sent, and the bits of each in a pixel and in the gain.
  string order = "RGB";
  integer depth = 8, gain_depth = 4, gain_bits = 16, padding = 0;
  realtime first_rise;

  task send(input [23:0] value, input integer bits);
    integer place;
    for (place = bits - 1; place >= 0; place = place - 1) begin
      if (!capturing) missed = missed + 1;
      else if (count == missed) first_rise = $realtime;
      sent[count] = value[place];
      count = count + 1;
      din = 1;
      #(value[place] ? t1h : t0h) din = 0;
      #(value[place] ? t1l : t0l);
    end
  endtask

  task spike;
    begin
      din = 1;
      #30 din = 0;
      #400;
    end
  endtask

  // A rainbow that moves on by one chip for each step.
  task rainbow(input integer step);
    integer chip;
    reg [7:0] up;
    for (chip = 0; chip < CHIPS; chip = chip + 1) begin
      up = (chip + step) % CHIPS * 765 / CHIPS % 255;
      case ((chip + step) % CHIPS * 3 / CHIPS)
        0: send({~up, up, 8'h00}, 24);
        1: send({8'h00, ~up, up}, 24);
        2: send({up, 8'h00, ~up}, 24);
      endcase
    end
  endtask

  function [23:0] bits_at(input integer first, input integer bits);
    integer place;
    begin
      bits_at = 0;
      for (place = first; place < first + bits; place = place + 1) bits_at = {bits_at, sent[place]};
    end
  endfunction

  task relative(input string channels, input integer bits, input integer gain_each, gain_all);
    begin
      order = channels;
      depth = bits;
      gain_depth = gain_each;
      gain_bits = gain_all;
      modelled = 0;
    end
  endtask

  task log_pixel(input integer first);
    string names;
    integer name, place;
    begin
      names = "RGBWY";
      $fwrite(log, "\"#");
      for (name = 0; name < 5; name = name + 1)
        for (place = 0; place < order.len(); place = place + 1)
          if (order[place] == names[name]) begin
            if (depth == 16) $fwrite(log, "%h", 16'(bits_at(first + 16 * place, 16)));
            else $fwrite(log, "%h", 8'(bits_at(first + 8 * place, 8)));
          end
      $fwrite(log, "\"");
    end
  endtask

  task log_gain(input integer first, input ended);
    integer place;
    reg [15:0] gain;
    begin
      gain = bits_at(first, 16);
      if (modelled && ended && !padding && gains !== {CHIPS{gain}})
        $fatal(1, "the gains are %h", gains);
      $fwrite(log, "\"gain\": {");
      for (place = 0; place < order.len(); place = place + 1) begin
        if (place) $fwrite(log, ", ");
        $fwrite(log, "\"%c\": %0d", order[place] + 8'h20,
                bits_at(first + gain_depth * place, gain_depth));
      end
      if (order == "RGB")
        $fdisplay(log, ", \"reserved\": %0d}, \"current_ma\": {\"r\": %0.2f, \"g\": %0.2f, \"b\": %0.2f}}",
                  gain[3:0], 1.65 + 1.09 * gain[15:12], 1.65 + 1.09 * gain[11:8],
                  1.65 + 1.09 * gain[7:4]);
      else $fdisplay(log, "}, \"current_ma\": null}");
    end
  endtask

  task log_frame(input ended);
    integer chip, first, size, used;
    begin
      size = depth * order.len();
      first = (missed + size - 1) / size;
      used = count - padding;
      begin_event("frame", first_rise);
      $fwrite(log, ", \"pixels\": [");
      for (chip = first; chip < used / size; chip = chip + 1) begin
        if (chip > first) $fwrite(log, ", ");
        log_pixel(size * chip);
        if (modelled && ended && chip < CHIPS && colours[24*chip+:24] !== bits_at(24 * chip, 24))
          $fatal(1, "chip %0d shows %h", chip, colours[24*chip+:24]);
      end
      $fwrite(log, "], \"bits\": %0d, \"complete\": %0s, ", count - missed, json(anchored && ended));
      if (gain_bits && used % size == gain_bits) log_gain(used - gain_bits, ended);
      else $fdisplay(log, "\"gain\": null, \"current_ma\": null}");
    end
  endtask

  task highs(input real zero, input real one, input real period);
    begin
      t0h = zero;
      t0l = period - zero;
      t1h = one;
      t1l = period - one;
    end
  endtask

  task reset;
    begin
      #260_000;
      if (count) log_frame(1);
      count = 0;
      missed = 0;
      anchored = 1;
    end
  endtask

  task frame(input integer step, input [15:0] gain);
    begin
      rainbow(step);
      send(gain, 16);
      reset;
    end
  endtask

  task begin_run;
    begin
      start_capture;
      reset;
    end
  endtask

  initial begin
    `include "scenario.vh"
    if (count) log_frame(0);
    stop_capture;
  end
endmodule
