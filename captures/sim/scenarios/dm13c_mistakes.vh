// A latch in the middle of a word, a clock too many, and a second latch that takes what the test left.
// {"chip": "dm13c", "chips": 2, "mhz": 100}
open_led(0, 9);
half = 61;
begin_run;
blanking = 1;
show(32'h1234_5678, 0);
show(32'h0F0F_33CC, 0);
send(32'h00AB_CDEF, 24, 0);
latch;
send(33'h1_8000_0001, 33, 0);
latch;
expect_warning("bit-count");
blanking = 0;
show(ALL_ON, 0);
latch;
show(0, 0);
