"""Market makers' performance.

A day's history says when each instrument could trade (`circumstances`), and the rulebook what was owed in it
(`obligations`). The day's quotes are measured once (`quoting`) and kept. Scores (`scores`, `averages`) and
proposals (`ladder`) are worked out at each request, so that a late allocation, mean or exemption counts.
`performance` joins these to the store; the rest is pure.
"""
