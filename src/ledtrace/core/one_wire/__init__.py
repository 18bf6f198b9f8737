"""The return-to-zero bus, from edges to frames. Its modules, in the order that a bit meets them:

- `link` follows the wire an edge at a time, and drops glitches.
- `bits` reads each high as a 0 or a 1, by the threshold that `gauge` keeps up to date.
- `threshold` is measured from the `groups` of highs: between `two_groups`, or beside `one_group`.
- `sink` is what a link tells the chip layer.
- `chain` is the chip layer. It gathers the bits between resets into an `open_frame`.
- `pulse_judge` warns of single pulses.
- `frame_judge` turns a frame that has ended into events. It asks whether that is `noise`, what
  `repeats` in the sender's frames, how `frames` aligns its bits, what the chip's `layout` makes of
  them, and with what `certainty`.
- `dout` holds a chip's DOUT against DIN.
- `pixels` gives pixels as they arrive, for front ends that cannot wait for a frame's end.
- `record` keeps what the whole capture showed of one lane.
"""
