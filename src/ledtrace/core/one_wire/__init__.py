"""The return-to-zero bus, from edges to frames.

link       follows the wire an edge at a time, and drops glitches
bits       reads each high as a 0 or a 1, by the threshold that `gauge` keeps up to date
threshold  where a 0 ends and a 1 begins, from the `groups` of highs that were seen
sink       what a link tells the chip layer
chain      the chip layer: gathers the bits between resets, and gives events
frames     aligns a frame's bits, which `layout` turns into colours and gains
certainty  says when a frame is certain
pixels     gives pixels as they arrive, for front ends that cannot wait for a frame's end
record     what the whole capture showed of one lane
"""
