"""What every request and result has in common."""

from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict

Document = dict[str, Any]
"""A result as it is stored: a tree of dicts, lists, JSON scalars and NumPy arrays."""

MAX_OUTPUT_NUMBERS = 50_000_000
"""The most numbers that one job may produce; a complex value counts as two."""


class Input(BaseModel):
    """A part of a request. Nothing is coerced, and unknown fields, NaN and infinity are refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class Output(BaseModel):
    """A part of a result."""

    model_config = ConfigDict(arbitrary_types_allowed=True, frozen=True)


class Request(Input):
    """The body of a submission."""

    def output_numbers(self) -> int:
        """About how many numbers the result will hold."""
        raise NotImplementedError

    def cost(self) -> float:
        """A rough guess at the seconds of one core that the job takes, to choose its queue."""
        raise NotImplementedError

    def tables(self) -> dict[str, str]:
        """The ids of the uploads that the job reads, by the path of the field that names each."""
        return {}


@dataclass(frozen=True)
class Analysis:
    """One `POST /v1/{name}` route."""

    name: str
    summary: str
    request: type[Request]
    result: type[Output]
