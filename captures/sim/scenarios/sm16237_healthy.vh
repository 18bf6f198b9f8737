// Two chips, blanked for each latch.
// {"chip": "sm16237", "chips": 2, "mhz": 24}
begin_run;
blanking = 1;
for (i = 0; i < 6; i = i + 1) show(32'h0000_0F35 << 4 * i, 0);
