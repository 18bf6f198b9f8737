// A WS2811 driver, which sends no gain word.
// {"chip": "sm16813ph", "chips": 4, "mhz": 24}
begin_run;
for (f = 0; f < 3; f = f + 1) begin
  rainbow(f);
  reset;
end
expect_warning("missing-gain");
