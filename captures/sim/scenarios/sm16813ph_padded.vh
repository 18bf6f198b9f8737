// A byte of zeros after the gain word makes the frame look like one pixel more.
// {"chip": "sm16813ph", "chips": 3, "mhz": 24, "options": {"chips": 3}}
padding = 8;
begin_run;
for (f = 0; f < 2; f = f + 1) begin
  rainbow(f);
  send(16'hF840, 16);
  send(0, 8);
  reset;
end
expect_warning("bit-count");
