// The firmware sends two words to three chips, which SDO's delay shows. No LED is faulty.
// {"chip": "dm13c", "chips": 3, "mhz": 24, "surveyed": true}
begin_run;
oe = 0;
for (i = 0; i < 5; i = i + 1) begin
  send(32'h9E37_79B9 * (i + 1), 32, 0);
  latch;
end
expect_warning("cut-off");
expect_warning("bit-count");
