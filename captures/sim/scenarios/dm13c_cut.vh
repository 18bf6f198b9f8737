// The capture starts and ends inside a burst.
// {"chip": "dm13c", "chips": 3, "mhz": 24, "options": {"chips": 3}}
oe = 0;
show(48'h1111_2222_3333, 0);
send(48'hCAFE_F00D_BEEF >> 37, 11, 0);
start_capture;
send(48'hCAFE_F00D_BEEF, 37, 0);
latch;
show(48'h0001_0002_0003, 0);
send(20'hABCDE, 20, 0);
expect_warning("cut-off");
