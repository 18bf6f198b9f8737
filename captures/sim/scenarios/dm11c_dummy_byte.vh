// A dummy byte goes before each frame, which is harmless. One LED is open.
// {"chip": "dm11c", "chips": 2, "mhz": 24, "surveyed": true}
open_led(1, 2);
begin_run;
oe = 0;
for (i = 0; i < 4; i = i + 1) begin
  send({8'hA5, 16'h3C6F + i[15:0] * 16'h1111}, 24, 0);
  latch;
end
expect_warning("bit-count");
