// A 60 us gap is no reset, so two frames run together.
// {"chip": "sm16813ph", "chips": 3, "mhz": 12}
begin_run;
frame(0, 16'hAAA0);
rainbow(1);
send(16'hAAA0, 16);
#60_000 frame(2, 16'hAAA0);
expect_warning("long-low");
expect_warning("bit-count");
