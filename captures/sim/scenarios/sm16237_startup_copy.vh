// Firmware that copies the start-up of sm16237_startup_reference, but sends the second word wrongly and leaves the third write out.
// {"chip": "sm16237", "chips": 2, "mhz": 24, "defines": {"ROWS": 8, "PLANES": 1}, "bench": "panel_bench.v", "probes": ["R1", "G1", "B1", "R2", "G2", "B2", "CLK", "LAT", "OE", "A", "B", "C"]}
paint_bars;
begin_recording;
write_register(11, 16'h7fff);
write_register(12, 16'h0400);
scan(0, 20);
