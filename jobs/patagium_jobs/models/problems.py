"""RFC 9457 problem documents, for refused requests, failed jobs and failed cases alike."""

from http import HTTPStatus
from typing import Self

from pydantic import BaseModel, Field


class FieldError(BaseModel):
    """What is wrong with one field of a request."""

    field: str = Field(description="The field's dotted path; empty for the request as a whole.")
    message: str = Field(description="What is wrong, and the remedy.")
    value: str | None = Field(None, description="The value that was refused, as shortened text.")

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class Problem(BaseModel):
    """Why a request was refused or a job failed (RFC 9457)."""

    type: str = Field("about:blank", description="Always `about:blank`: `code` tells kinds apart.")
    title: str = Field(description="The phrase of the HTTP status.")
    status: int = Field(description="The HTTP status that fits the problem.")
    code: str = Field(description="A stable name for the kind of problem.")
    detail: str = Field(description="What went wrong, and the remedy.")
    errors: list[FieldError] = Field([], description="The fields at fault, if any.")


class ProblemError(Exception):
    """Refuses a request or fails a job, with a message meant for the user."""

    def __init__(
        self, status: int, code: str, detail: str, errors: list[FieldError] | None = None
    ) -> None:
        super().__init__(detail)
        title = HTTPStatus(status).phrase
        self.problem = Problem(
            title=title, status=status, code=code, detail=detail, errors=errors or []
        )

    @classmethod
    def invalid(cls, *errors: FieldError) -> Self:
        """The 422 that lists the fields at fault."""
        return cls(422, "invalid_request", " ".join(map(str, errors)), list(errors))
