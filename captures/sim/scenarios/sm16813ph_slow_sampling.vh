// Sampled at 4 MHz, below the 5 MHz that is always enough.
// {"chip": "sm16813ph", "chips": 2, "mhz": 4}
begin_run;
frame(0, 16'hC840);
frame(1, 16'hC840);
expect_warning("sample-rate");
