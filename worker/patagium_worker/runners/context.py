"""What a runner may ask of the worker."""

from collections.abc import Callable
from dataclasses import dataclass

from patagium_jobs.tables import Table


@dataclass(frozen=True)
class Context:
    table: Callable[[str], Table]
    """Opens an upload by its id."""
    progress: Callable[[float], None]
    """Reports the fraction that is done."""
