"""Invented shift-bus boards whose truth is known, to judge `ledtrace.check` by.

`firmware` draws what the controller sends, `chips` answers on SDO, `probes` samples both, `kinds`
invents the boards, and `judge` holds a verdict against the truth. For a table over many boards:

    cd tests && python -m support.shift_simulation --runs 100
"""
