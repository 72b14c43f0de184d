"""The reply of the probes."""

from typing import Literal

from pydantic import Field

from patagium_jobs.models.base import Output


class Health(Output):
    """A passed check."""

    status: Literal["ok"] = Field(description="Always `ok`: a failed check is a 503.")
    version: str = Field(description="The release of Patagium that answered.")
