"""The market itself: a deterministic function from state and command to events."""
