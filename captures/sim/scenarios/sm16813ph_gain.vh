// Four chips whose gain word changes with each frame.
// {"chip": "sm16813ph", "chips": 4, "mhz": 12}
begin_run;
frame(0, 16'hF1A0);
frame(1, 16'h0000);
frame(2, 16'h7C35);
frame(3, 16'hFFF0);
