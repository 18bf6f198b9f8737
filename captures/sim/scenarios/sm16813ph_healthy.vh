// A moving rainbow on twelve chips.
// {"chip": "sm16813ph", "chips": 12, "mhz": 24}
begin_run;
for (f = 0; f < 12; f = f + 1) frame(f, 16'hFFF0);
