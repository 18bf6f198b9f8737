// SPI mode 1: SDI moves 4 ns after each rising clock, so the chips take the bit before.
// {"chip": "dm13c", "chips": 1, "mhz": 500}
half = 61;
sdi_late = 1;
begin_run;
oe = 0;
show(16'h1234, 0);
show(16'hA1B2, 0);
expect_warning("spi-mode");
expect_warning("timing");
