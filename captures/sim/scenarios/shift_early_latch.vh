// Two 74HC595s. LE pulses while the last three bits of each transfer are still going out.
// {"chip": "shift", "chips": 2, "mhz": 24, "options": {"chips": 2}}
begin_run;
oe = 0;
show(16'h0F0F, 0);
for (i = 0; i < 3; i = i + 1) begin
  send((16'h1234 << i) >> 3, 13, 0);
  latch_in_passing;
  send(16'h1234 << i, 3, 0);
  #8000;
end
expect_warning("early-latch");
expect_warning("bit-count");
expect_warning("cut-off");
