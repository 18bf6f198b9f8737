// An open and a shorted LED. One test is the switching latch itself, so its fault is not certain.
// {"chip": "dm11c", "chips": 3, "mhz": 24}
open_led(1, 0);
short_led(2, 7);
begin_run;
oe = 0;
show(24'h0F_5A_C3, 0);
show(ALL_ON, 0);
show(ALL_ON, 2);
show(ALL_ON, 0);
show(0, 1);
show(24'h81_81_81, 0);
show(0, 0);
