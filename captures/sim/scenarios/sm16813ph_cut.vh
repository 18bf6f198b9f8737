// The capture starts and ends inside a frame.
// {"chip": "sm16813ph", "chips": 4, "mhz": 24}
send(24'h102030, 24);
send(24'h405060 >> 11, 13);
start_capture;
#200 send(24'h405060, 11);
send(24'h708090, 24);
send(24'hA0B0C0, 24);
send(16'h1230, 16);
reset;
frame(1, 16'h4560);
send(24'hFF0000, 24);
send(24'h00FF00, 24);
send(0, 5);
expect_warning("cut-off");
