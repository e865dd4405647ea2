"""A slow model of the market rules, to compare the core with.

It shares the core's commands and plain records, and none of its logic. All resting interest is one list in time
order, every question is a scan of it, and a fill-or-kill is tried on a copy of the whole state.
"""
