// Chip 1's LEDs have no supply, so all read as open. Only chip 0's OUT2 truly is.
// {"chip": "dm13c", "chips": 2, "mhz": 24, "options": {"chips": 2}}
open_led(0, 2);
open_leds[31:16] = -1;
unsure[31:16] = -1;
begin_run;
oe = 0;
show(32'h0000_A5A5, 0);
show(ALL_ON, 0);
show(0, 0);
