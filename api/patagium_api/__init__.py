"""The HTTP interface. Internal: the routes are public, the Python names are not."""
