"""The shift bus's fast path: a mistake made 100,000 times is judged once, and so is a good latch.

It knows no rule. A *step* is a burst and the LE pulse after it, and its *shape* is all that the
chip layer looks at in it. A chain in the same state answers a step of the same shape in the same
way, so the answer is noted, and repeated in numpy from then on.

Take firmware that sends 48 clocks to a chain of 64. After a few latches the chain is in the same
state before each. It answers a step with a readback, a latch, and a `bit-count` warning from the
step's first clock to its rise of LE. For the next 2,000 steps of that shape, those three events are
made from columns of their own ticks and bits, and the chain skips them.

    steps, bits, span_rows      A stretch's steps as columns: their ticks, data and spans
    shapes, *_measures, digest  One number for each step's shape
    landmarks, mismatches       The ticks and counts of a step that an event may be quoting
    answers, memory             What a chain answered to a shape in a state
    trail, replay               Following known answers, and making a `Run` of them
    lane, passage               When to judge, when to repeat, and how the chains catch up

A rule that looks at something new needs that measured in `shapes`. tests/engine/test_fast_path.py
holds the result equal to the slow path's.
"""
