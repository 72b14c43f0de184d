"""A `state-space` result as a model that runs inside a simulator."""
