"""Queries and files for compliance officers, read from the store."""
