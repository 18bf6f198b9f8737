"""The return-to-zero bus: `link` follows the wire, and `chain` turns it into events."""
