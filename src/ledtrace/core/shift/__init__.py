"""The CLK/SDI/LE bus: `link` follows the wires, and `chain` turns them into events.

Other packages use `link` and its `link_rules`, `chain`, `view`, and the `record` that a chain fills
in. The chain hands each burst and LE pulse to these parts, in this order:

    bus          marks each `pulse` with what `timing`, `sampling`, `spikes`, `spi_mode` and
                 `early_latch` find around it
    shifting     takes the burst through these four:
      length     how long the chain is, by the `usual` burst, its `padding` and the `echo` on SDO
      counts     whether the burst fits that length
      readback   what came out of SDO, held against the `register` and each `led_test` in it
      faults     the LEDs that this shows to have failed or passed, and their `outages`
    stale        latches that take what a test left in the register
    modes        whether the next test looks for opens or for shorts

`evidence` says when what they find is certain.
"""
