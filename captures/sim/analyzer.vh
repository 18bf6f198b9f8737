// A logic analyzer on `probes`, and the log of what a decoder must find. Both run between
// start_capture and stop_capture. Its clock is independent of the controller's.
integer samples, log, taken = 0;
reg capturing = 0;
realtime began;

task start_capture;
  begin
    samples = $fopen("samples.bin", "wb");
    log = $fopen("events.jsonl", "w");
    began = $realtime;
    capturing = 1;
  end
endtask

task stop_capture;
  begin
    capturing = 0;
    $fclose(samples);
    $fclose(log);
    $finish;
  end
endtask

always begin
  wait (capturing);
  #(began + 0.37 + taken * 1e9 / `RATE - $realtime);
  if (capturing) $fwrite(samples, "%c", probes);
  if (capturing && $bits(probes) > 8) $fwrite(samples, "%c", probes >> 8);
  taken = taken + 1;
end

task expect_warning(input [8*24-1:0] code);
  $fdisplay(log, "{\"type\": \"warning\", \"code\": \"%0s\"}", code);
endtask

task begin_event(input [8*8-1:0] kind, input real at);
  $fwrite(log, "{\"type\": \"%0s\", \"near_ns\": %0.1f", kind, at - began);
endtask

function [8*5-1:0] json(input value);
  json = value ? "true" : "false";
endfunction
