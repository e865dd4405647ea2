"""Market supervision's tasks, each written once. The command line and the HTTP API are both made from them."""
