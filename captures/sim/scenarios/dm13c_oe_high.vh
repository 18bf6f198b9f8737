// An open LED that goes unseen while OE is high at the latch; the last test is read with no latch after it.
// {"chip": "dm13c", "chips": 2, "mhz": 12}
open_led(1, 4);
sure = 0;  // all ones prove no chain length
begin_run;
blanking = 1;
show(ALL_ON, 0);
show(ALL_ON, 0);
blanking = 0;
show(ALL_ON, 0);
send(0, BITS, 0);
expect_warning("cut-off");
#3000;
