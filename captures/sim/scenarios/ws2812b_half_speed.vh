// A driver built for twice the CPU clock: its zeros are as long as ones should be.
// {"chip": "ws2812b", "chips": 2, "mhz": 12}
relative("GRB", 8, 0, 0);
highs(751, 1707, 2503);
begin_run;
for (f = 0; f < 2; f = f + 1) begin
  rainbow(f);
  reset;
end
expect_warning("timing");
