// Three healthy chips, blanked for most latches and tested at the last two.
// {"chip": "dm13c", "chips": 3, "mhz": 24}
begin_run;
blanking = 1;
for (i = 0; i < 6; i = i + 1) show(48'h0000_0000_0FF1 << 7 * i, 0);
blanking = 0;
show(ALL_ON, 0);
show(48'h1234_ABCD_8001, 0);
show(0, 0);
