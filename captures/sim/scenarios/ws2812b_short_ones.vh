// Ones that are only 580 ns high, after a black frame.
// {"chip": "ws2812b", "chips": 3, "mhz": 50}
relative("GRB", 8, 0, 0);
highs(225, 583, 1231);
begin_run;
for (f = 0; f < 3; f = f + 1) send(0, 24);
reset;
for (f = 0; f < 2; f = f + 1) begin
  rainbow(f);
  reset;
end
