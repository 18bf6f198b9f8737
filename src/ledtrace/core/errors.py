"""The one exception that ledtrace raises on purpose."""


class LedtraceError(Exception):
    """A bad option or an unreadable capture. The message is one line that names the cause."""
