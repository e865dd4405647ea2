"""A trading venue for government bonds.

No Python name in this package is public. The public surface is the `venue` command, the FIX messages,
`/health` and the SQL view `trades`.
"""
