// The SDO probe is loose, so every LED seems to fail.
// {"chip": "se13c", "chips": 1, "mhz": 24}
sdo_loose = 1;
sure = 0;
begin_run;
oe = 0;
show(16'h0FF0, 0);
show(0, 0);
expect_warning("sdo-stuck");
