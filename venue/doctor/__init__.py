"""`venue doctor`: whether this host and its database are fit to trade on. It mends nothing, and migrates nothing."""
