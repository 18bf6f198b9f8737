// A 36 MHz clock, a 10 ns OE pulse, and a latch in the middle of a word.
// {"chip": "sm16237", "chips": 2, "mhz": 200}
half = 63;
begin_run;
show(32'h1234_5678, 0);
oe = 0;
#10 oe = 1;
#200 half = 13.9;
show(32'h9ABC_DEF0, 0);
expect_warning("timing");
half = 63;
send(20'hF0F0F, 20, 0);
latch;
expect_warning("bit-count");
