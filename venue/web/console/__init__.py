"""The console: pages rendered on the server from the office's tasks, with the same roles as the API."""
