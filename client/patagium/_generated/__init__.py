# Written by `python -m client.generator` from openapi/openapi.json. Do not edit.
"""What the client knows of the API."""
