"""A skin's state, carried from a coarser mesh to a finer one of the same wing."""

import numpy as np

from .._geometry.mesh import Elements
from .._numerics.arrays import FloatArray, kron
from .._numerics.interpolation import linear_interpolation
from .skin import Skin, SkinState


def prolonged(state: SkinState, coarse: Skin, fine: Skin) -> SkinState:
    """The displacements are the same. Stresses are interpolated, and so stay positive."""
    old, new = coarse.mesh, fine.mesh
    across = kron(_embedding(old.span, new.span), _embedding(old.chord, new.chord))
    in_plane = kron(
        np.eye(2),
        kron(
            _embedding(old.span.raised(), new.span.raised()),
            _embedding(old.chord.raised(), new.chord.raised()),
        ),
    )
    points = kron(
        linear_interpolation(old.span_points, new.span_points),
        linear_interpolation(old.chord_points, new.chord_points),
    )
    rods = zip(coarse.rods, fine.rods, coarse.by_rod(state.rod_stress), strict=True)
    along = (linear_interpolation(a.points.parameter, b.points.parameter) @ s for a, b, s in rods)
    return SkinState(
        in_plane=_fitted(fine.in_plane_basis, in_plane @ (coarse.in_plane_basis @ state.in_plane)),
        shape=_fitted(fine.basis, across @ (coarse.basis @ state.shape)),
        stress=points @ state.stress,
        wrinkles=points @ state.wrinkles,
        rod_stress=np.vstack([np.empty((0, 3)), *along]),
        least_tension=state.least_tension,
    )


def _embedding(coarse: Elements, fine: Elements) -> FloatArray:
    """The coefficients of each coarse function among the fine ones."""
    nodes = fine.gauss()[0]
    return _fitted(fine.at(nodes), coarse.at(nodes))


def _fitted(columns: FloatArray, values: FloatArray) -> FloatArray:
    return np.linalg.solve(columns.T @ columns, columns.T @ values).astype(np.float64)
