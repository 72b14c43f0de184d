"""Operations on small matrices, for which NumPy's own take several times as long."""

import numpy as np
from scipy.linalg import lapack

from .arrays import FloatArray, NumberArray


def inverse(matrix: FloatArray) -> FloatArray:
    inverted: FloatArray = lapack.dgetri(*lapack.dgetrf(matrix)[:2], overwrite_lu=True)[0]
    return inverted


def orthonormal(columns: FloatArray) -> FloatArray:
    """As many columns, which span at least as much."""
    found: FloatArray = lapack.dorgqr(*lapack.dgeqrf(columns)[:2])[0]
    return found


def real_times(real: FloatArray, matrix: NumberArray) -> NumberArray:
    """The product, in real arithmetic even if the second matrix, or stack of them, is complex."""
    product: NumberArray = (real @ matrix.view(np.float64)).view(matrix.dtype)
    return product


def kron(outer: FloatArray, inner: FloatArray) -> FloatArray:
    """The Kronecker product of two rows or two matrices. `inner` may be a stack of matrices."""
    if outer.ndim == inner.ndim == 1:
        return (outer[:, None] * inner).ravel()
    *stack, rows, columns = inner.shape
    blocks = outer[:, None, :, None] * inner[..., None, :, None, :]
    return blocks.reshape(*stack, len(outer) * rows, outer.shape[1] * columns)
