// A 64 x 32 outdoor panel at 1/8 scan, folded in blocks of 16, whose rows a walking 1 chooses.
// {"chip": "sm16237", "chips": 8, "mhz": 16, "options": {"fold": "1:16,0:16"}, "defines": {"ROWS": 8, "FOLD": 16, "WALKING": 1}, "bench": "panel_bench.v", "probes": ["R1", "G1", "B1", "R2", "G2", "B2", "CLK", "LAT", "OE", "A", "B", "C"]}
`include "test_card.vh"
// The 1 is already on its way when the capture starts, so rows 6 and 7 cannot be known from it.
choose_row(0);
repeat (5) choose_row(1);
begin_recording;
scan(6, 2 + 8 + 3);
