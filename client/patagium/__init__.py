"""The Python client of the Patagium service."""
