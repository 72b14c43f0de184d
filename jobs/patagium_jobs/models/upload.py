"""An uploaded table, as the API shows it."""

from datetime import datetime

from pydantic import Field

from patagium_jobs.tables import TableSummary


class Upload(TableSummary):
    """A stored file of time histories, and what was found in it."""

    id: str = Field(description="What a `table` signal names to use this file.")
    size_bytes: int = Field(ge=0, description="The size of the file, in bytes.")
    created_at: datetime = Field(description="When the file was stored.")
    expires_at: datetime | None = Field(None, description="When it will be removed, if ever.")
