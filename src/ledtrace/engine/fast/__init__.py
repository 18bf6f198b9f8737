"""The shift bus's fast path: a mistake made 100,000 times is judged once, and so is a good latch.

It knows no rule. A *step* is a burst and the LE pulse after it, and its *shape* is all that the
chip layer looks at in it. A chain in the same state answers a step of the same shape in the same
way, so the answer is noted the first time, and repeated in numpy from then on.

    steps       The steps of a stretch as columns: their ticks and counts of clocks
    bits        What each step latched and read back on one lane, and where the two differ
    span_rows   The spans that the link reported, by step
    shapes      One number for each step, the same for steps that the chip layer cannot tell apart
    mismatches  Where SDO first differs from what was sent, and how often
    landmarks   The ticks and counts of a step that an event may be quoting
    answers     What the chain answered to a shape in a state, and how far that carries over
    memory      The answers by state, and whether it pays to note more
    trail       The known answers from a state on, step by step
    lane        One chain on its way through a stretch
    replay      From a trail of answers to the columns of a `Run`
    passage     When to judge, when to repeat, and how the chains catch up afterwards

A rule that looks at something new needs that measured in `shapes`. tests/engine/test_fast_path.py
holds the result equal to the slow path's.
"""
