"""Each runs as `python -m benchmarks.NAME` from the repository, on loopback, and stops by itself."""
