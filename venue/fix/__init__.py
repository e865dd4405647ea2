"""The FIX gateway."""
