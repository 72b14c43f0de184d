"""The Python client of Patagium, a service for the unsteady aerodynamics of membrane wings.

    wing = {"tension_coefficient": 2.5, "mass_ratio": 1}
    patagium.Client().theodorsen(membrane=wing, reduced_frequency=[0.1, 0.5]).function

The types of requests and results are in `patagium.types`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "AsyncClient",
    "AsyncJob",
    "Client",
    "Job",
    "PatagiumError",
    "PatagiumWarning",
    "ProblemError",
    "UnreachableError",
    "types",
]

if TYPE_CHECKING:
    import patagium.types as types
    from patagium._client import AsyncClient, Client
    from patagium._errors import PatagiumError, PatagiumWarning, ProblemError, UnreachableError
    from patagium._jobs import AsyncJob, Job
else:
    # Loaded on first use: `--help` must be instant, and a worker must set up BLAS before NumPy.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'patagium' has no attribute {name!r}")
        if name == "types":
            return import_module("patagium.types")
        homes = map(import_module, ("patagium._errors", "patagium._jobs", "patagium._client"))
        globals()[name] = next(getattr(home, name) for home in homes if hasattr(home, name))
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
