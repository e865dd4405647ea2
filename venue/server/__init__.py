"""The sequencer that joins the gateway, the core and the store."""
