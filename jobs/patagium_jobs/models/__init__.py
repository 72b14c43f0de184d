"""Requests and results, as the OpenAPI document describes them."""
