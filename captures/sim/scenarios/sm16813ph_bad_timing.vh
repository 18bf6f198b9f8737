// Zeros that are 480 ns high, then ones that are 1200 ns high and 100 ns low.
// {"chip": "sm16813ph", "chips": 3, "mhz": 100}
begin_run;
frame(0, 16'h5550);
t0h = 480;
t0l = 771;
frame(1, 16'h5550);
t0h = 303;
t0l = 948;
t1h = 1200;
t1l = 100;
frame(2, 16'h5550);
expect_warning("timing");
