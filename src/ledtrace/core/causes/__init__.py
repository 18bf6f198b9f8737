"""The table of causes: each thing that can be amiss, with its grade, its words and its cure.

`core.cause` describes the columns. The table is in parts:

    common            the capture as a whole, and what both buses share
    shift             the CLK/SDI/LE bus
    shift_doubts      evidence that a latch or an LED's fault can lack
    leds              what the LED tests amount to
    leds_doubts       evidence that only the whole capture shows an LED to lack
    panel             rows, and the light that they give
    one_wire          the one-wire bus
    one_wire_doubts   evidence that a frame can lack
    one_wire_margins  mean widths that are near a limit
    lines             channels with no role, and roles whose channel is still
    disturbance       a rule that is broken only amid noise, on either bus
"""
