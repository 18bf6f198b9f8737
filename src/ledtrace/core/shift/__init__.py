"""The CLK/SDI/LE bus: `link` follows the wires, and `chain` turns them into events."""
