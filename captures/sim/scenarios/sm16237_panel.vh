// A 64 x 32 HUB75 panel with four bit planes, showing a word, two traces and a band of hues.
// {"chip": "sm16237", "chips": 4, "mhz": 16, "bench": "panel_bench.v", "probes": ["R1", "G1", "B1", "R2", "G2", "B2", "CLK", "LAT", "OE", "A", "B", "C", "D"]}
`include "test_card.vh"
begin_recording;
scan(0, 18);
