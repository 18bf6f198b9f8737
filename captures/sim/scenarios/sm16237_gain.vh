// Commands as clocks under LE, with two gain changes. The register layout is made up, as the datasheet has none.
// {"chip": "sm16237", "chips": 2, "mhz": 100, "options": {"assume_commands": true, "gain_clocks": 11, "gain_bit": 4, "rext": 1800}}
half = 63;
begin_run;
oe = 0;
command(32'h0078_0078, 11);
expect_gain(5'b00111, 1800);
command(32'h0002_0002, 12);
command(32'hF00F_1234, 3);
command(32'h0198_0198, 11);
expect_gain(5'b11001, 1800);
command(32'h0FF0_ABCD, 3);
