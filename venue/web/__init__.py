"""The HTTP side. It runs in a process of its own."""
