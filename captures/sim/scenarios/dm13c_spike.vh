// A spike on CLK reaches the chips in one burst. The open LED is certain only away from it.
// {"chip": "dm13c", "chips": 1, "mhz": 24, "options": {"chips": 1}}
open_led(0, 13);
begin_run;
oe = 0;
show(16'hB46D, 0);
sure = 0;
show(ALL_ON, 0);
send(ALL_ON, 8, 0);
spike;
send(ALL_ON, 8, 0);
latch;
sure = 1;
show(ALL_ON, 0);
show(0, 0);
expect_warning("glitch");
expect_warning("bit-count");
