"""Writes the client's types, calls and flags from `openapi/openapi.json`. It is not installed."""
