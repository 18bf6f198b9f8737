// A 31 MHz clock, which no single period at 100 MHz proves too fast.
// {"chip": "dm13c", "chips": 2, "mhz": 100}
half = 16.1;
begin_run;
oe = 0;
show(32'hDEAD_BEEF, 0);
show(32'h0123_4567, 0);
show(0, 0);
expect_warning("timing");
