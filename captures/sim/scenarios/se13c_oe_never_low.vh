// The firmware never enables the outputs.
// {"chip": "se13c", "chips": 1, "mhz": 12}
begin_run;
show(16'h00FF, 0);
show(16'hF0F0, 0);
show(16'h1234, 0);
expect_warning("oe-never-low");
