"""COMPAT: this is now diagnosis/panel_findings.py."""

from ..panel_findings import advice, findings, scan_lines, unchecked

__all__ = ["advice", "findings", "scan_lines", "unchecked"]
