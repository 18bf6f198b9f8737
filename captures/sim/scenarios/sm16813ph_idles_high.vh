// The line is left high between frames.
// {"chip": "sm16813ph", "chips": 2, "mhz": 24}
begin_run;
for (f = 0; f < 2; f = f + 1) begin
  frame(f, 16'h3330);
  din = 1;
  #400_000 din = 0;
  reset;
end
expect_warning("idle-high");
