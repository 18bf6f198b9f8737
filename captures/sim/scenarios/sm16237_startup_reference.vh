// A controller that works: three start-up writes, made up for this sample, then a 32 x 16 picture.
// {"chip": "sm16237", "chips": 2, "mhz": 16, "defines": {"ROWS": 8, "PLANES": 1}, "bench": "panel_bench.v", "probes": ["R1", "G1", "B1", "R2", "G2", "B2", "CLK", "LAT", "OE", "A", "B", "C"]}
paint_bars;
begin_recording;
write_register(11, 16'h7fff);
write_register(12, 16'h0040);
write_register(13, 16'h1f0c);
scan(0, 18);
