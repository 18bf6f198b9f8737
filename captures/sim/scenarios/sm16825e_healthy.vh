// Five channels of 16 bits, and a gain word of five bits for each.
// {"chip": "sm16825e", "chips": 2, "mhz": 24}
relative("RGBWY", 16, 5, 32);
begin_run;
for (f = 0; f < 2; f = f + 1) begin
  for (i = 0; i < 10; i = i + 1) send(16'h1234 * (i + 1) + f, 16);
  for (i = 0; i < 5; i = i + 1) send(31 - 6 * i - f, 5);
  send(7'b0011111, 7);
  reset;
end
