// Two healthy chips on an 8 MHz clock.
// {"chip": "se13c", "chips": 2, "mhz": 100}
half = 62.3;
begin_run;
oe = 0;
show(32'hAAAA_5555, 0);
show(32'h00FF_1234, 0);
show(ALL_ON, 0);
show(0, 0);
