"""The names of what is measured on the CLK/SDI/LE bus."""


class Measure:
    """Each is a span of time. They are text, as they travel in sigrok's packets."""

    # What datasheets set limits to. The link layer measures these ...
    CLK_PERIOD = "clk-period"
    CLK_HIGH = "clk-high"
    CLK_LOW = "clk-low"
    SDI_SETUP = "sdi-setup"
    SDI_HOLD = "sdi-hold"
    OE_LOW = "oe-low"
    DETECTION = "detection"
    # ... and the chip layer these, which come once for each latch.
    LE_HIGH = "le-high"
    LE_SETUP = "le-setup"
    LE_HOLD = "le-hold"
    MODE_SETUP = "mode-setup"

    # Edges too close for an analyzer to give their order.
    SDI_TIE = "sdi-tie"  # SDI moved in the sample in which CLK rose
    LE_TIE = "le-tie"  # LE did
    FALL_TIE = "fall-tie"  # CLK fell as LE rose, or just after
    OE_TIE = "oe-tie"  # OE fell as LE rose
    ROW_TIE = "row-tie"  # the row changed as LE rose, or before a test could end

    # The signs of mistakes.
    SDI_LATE = "sdi-late"  # SDI moved just after CLK rose, with CLK still high
    CLK_SPIKE = "clk-spike"  # a pulse of either level, far shorter than those before it
    LE_NOISE = "le-noise"  # a pulse of an LE that floats, whose edges are not told
    GHOST = "ghost"  # one latch's data lit another row than its own

    # These are never reported. They say how SDO's edges lie in time.
    SDO_EARLY = "sdo-early"  # how far one may seem to come ahead of the clock that it answers
    SDO_SETTLED = "sdo-settled"  # how long it may take to answer a rising clock
    TEST_SETTLED = "test-settled"  # or LE's rise
