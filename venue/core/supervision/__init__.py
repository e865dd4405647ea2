"""Market supervision: the powers that the rulebooks give the operator."""
