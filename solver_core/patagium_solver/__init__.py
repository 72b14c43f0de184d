"""The physics of membrane wings."""
