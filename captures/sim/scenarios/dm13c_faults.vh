// Two open LEDs and a shorted one, found with both mode-switch methods.
// {"chip": "dm13c", "chips": 3, "mhz": 24}
open_led(2, 15);
open_led(0, 3);
short_led(1, 8);
begin_run;
oe = 0;
show(48'hF00F_00FF_A5A5, 0);
show(ALL_ON, 0);
show(0, 1);
show(ALL_ON, 0);
show(0, 2);
show(48'h8421_1248_000F, 0);
show(0, 0);
