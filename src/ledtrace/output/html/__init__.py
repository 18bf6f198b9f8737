"""The HTML report: one page that works offline, of bounded size whatever the capture's length."""
