// Three healthy chips with a walking light.
// {"chip": "dm11c", "chips": 3, "mhz": 12}
begin_run;
oe = 0;
for (i = 0; i < 8; i = i + 1) show(24'h000007 << 3 * i, 0);
show(0, 0);
