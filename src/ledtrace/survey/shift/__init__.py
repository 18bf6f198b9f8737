"""Finding CLK, SDI, LE, OE and SDO among unnamed channels."""
