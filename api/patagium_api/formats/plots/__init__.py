"""Figures of results. Only the drawing process imports Matplotlib."""
