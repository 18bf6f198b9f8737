// SPI mode 3: every latch switches the detection mode.
// {"chip": "dm13c", "chips": 2, "mhz": 24}
short_led(0, 1);
idle_high = 1;
#100 clk = 1;
begin_run;
oe = 0;
for (i = 0; i < 5; i = i + 1) show(32'h00FF_0F0F + (i << 24), 0);
expect_warning("mode-every-latch");
