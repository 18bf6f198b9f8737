// Interrupts: a legal 15 us low, a 45 us low, and a dropped bit.
// {"chip": "sm16813ph", "chips": 3, "mhz": 24}
begin_run;
send(24'hFF8000, 24);
#15_000 send(24'h00FF80, 24);
send(24'h8000FF, 24);
send(16'h8880, 16);
reset;
send(24'hFF8000, 24);
send(16'h00FF, 16);
#45_000 send(8'h80, 8);
send(24'h8000FF, 24);
send(16'h8880, 16);
reset;
expect_warning("long-low");
send(24'hFF8000, 24);
send(24'h00FF80, 23);
send(24'h8000FF, 24);
send(16'h8880, 16);
reset;
expect_warning("bit-count");
