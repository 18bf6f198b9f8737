// Four-channel pixels, sent green first, with ones of 600 ns.
// {"chip": "sk6812rgbw", "chips": 3, "mhz": 24}
relative("GRBW", 8, 0, 0);
highs(301, 603, 1251);
begin_run;
for (f = 0; f < 2; f = f + 1) begin
  for (i = 0; i < 3; i = i + 1) begin
    send(24'h102030 << i, 24);
    send(200 + f, 8);
  end
  reset;
end
