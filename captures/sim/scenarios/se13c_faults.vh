// An open and a shorted LED, both switch methods, and one latch with OE high.
// {"chip": "se13c", "chips": 2, "mhz": 24}
open_led(1, 0);
short_led(0, 12);
begin_run;
blanking = 1;
show(32'h0101_F00F, 0);
blanking = 0;
show(ALL_ON, 0);
show(0, 2);
show(ALL_ON, 0);
show(0, 1);
show(0, 0);
