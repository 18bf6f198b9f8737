// Spikes of 30 ns between bits and in a reset.
// {"chip": "sm16813ph", "chips": 2, "mhz": 100}
begin_run;
send(12'h123, 12);
spike;
send(12'h456, 12);
spike;
send(24'hFEDCBA, 24);
send(16'h9990, 16);
#100_000 spike;
reset;
frame(0, 16'h9990);
expect_warning("glitch");
