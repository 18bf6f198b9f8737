// An open LED with OE not probed, then three clocks under LE.
// {"chip": "dm11c", "chips": 2, "mhz": 24, "oe": false}
open_led(0, 5);
begin_run;
oe = 0;
show(16'h3C96, 0);
show(ALL_ON, 0);
send(16'h0F0F, 16, 0);
raise_le;
send(0, 3, 0);
lower_le(2);
expect_warning("extra-clocks");
show(0, 0);
