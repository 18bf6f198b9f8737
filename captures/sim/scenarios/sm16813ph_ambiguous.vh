// One high of 640 ns, midway between the zeros and the ones.
// {"chip": "sm16813ph", "chips": 2, "mhz": 24}
begin_run;
frame(0, 16'h7770);
send(24'h123456, 24);
t1h = 640;
t1l = 611;
send(1, 1);
highs(303, 901, 1251);
send(23'h00FF00, 23);
send(16'h7770, 16);
reset;
expect_warning("ambiguous-bit");
expect_warning("timing");
