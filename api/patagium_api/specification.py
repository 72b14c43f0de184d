"""The OpenAPI document.

Routes read their bodies and write their replies as bytes, so FastAPI can't infer the schemas.
They refer to them by name, and all are generated here in one pass.
"""

from functools import cache
from typing import Any, Literal

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import BaseModel, Field, create_model
from pydantic.json_schema import models_json_schema

from patagium_api.errors import PROBLEM_MEDIA_TYPE
from patagium_jobs.analyses import ANALYSES
from patagium_jobs.models.health import Health
from patagium_jobs.models.job import MAX_INLINE_BYTES, JobList, JobSummary
from patagium_jobs.models.problems import Problem
from patagium_jobs.models.upload import Upload

Schema = dict[str, Any]

_DESCRIPTION = """\
Unsteady aerodynamics of membrane wings.

`POST` a request to an analysis, and get a job. With `Prefer: wait=10` the reply waits for the job
and holds its result; without it, follow the job's `links`. Errors are RFC 9457 problem documents.
A key is needed only if the service has been given keys."""

_REFUSALS = {
    400: "The request is malformed or was cut short.",
    401: "The service has API keys, and the request has none of them.",
    403: "The service has no API keys, and the request came from another site or host name.",
    404: "There is no such thing, or it belongs to another key.",
    409: "The job's status does not allow this.",
    410: "The stored data is missing or damaged.",
    413: "The body is larger than the limit.",
    422: "The request is not valid. Nothing was queued or stored.",
    429: "Too much work is waiting. Try again after `Retry-After`.",
    503: "Redis or the blob store is unavailable. Try again after `Retry-After`.",
}


def reference(model: type[BaseModel] | str) -> Schema:
    return {"$ref": f"#/components/schemas/{model if isinstance(model, str) else model.__name__}"}


def reply(description: str, schema: Schema, **headers: str) -> Schema:
    """A JSON response. Each keyword names a header, with `_` for `-`, and describes it."""
    described = {
        name.replace("_", "-"): {"description": text, "schema": {"type": "string"}}
        for name, text in headers.items()
    }
    content = {"application/json": {"schema": schema}}
    return {"description": description, "content": content} | (
        {"headers": described} if headers else {}
    )


def refusal(description: str) -> Schema:
    return {
        "description": description,
        "content": {PROBLEM_MEDIA_TYPE: {"schema": reference(Problem)}},
    }


def refusals(*statuses: int) -> dict[int | str, Schema]:
    """These statuses, and those that any route behind the gate can give."""
    return {status: refusal(_REFUSALS[status]) for status in {401, 403, 422, 503, *statuses}}


@cache
def job_model(name: str) -> type[BaseModel]:
    """The job of one analysis, with its typed result."""
    inline = (
        f"The result of a job that succeeded, if it is at most {MAX_INLINE_BYTES:,} bytes of JSON. "
        "A longer one is at `links.result`."
    )
    only_this: Any = Literal[name]
    result: Any = ANALYSES[name].result | None
    return create_model(
        f"{name.title().replace('-', '')}Job",
        __base__=JobSummary,
        __doc__=f"A `{name}` job. A field that does not apply yet is left out.",
        analysis=(only_this, Field(description="The analysis that the job runs.")),
        result=(result, Field(None, description=inline)),
    )


def describe(app: FastAPI) -> Schema:
    document = get_openapi(
        title=app.title, version=app.version, description=_DESCRIPTION, routes=app.routes
    )
    for path in document["paths"].values():
        for operation in path.values():
            operation["responses"] = dict(sorted(operation["responses"].items()))
            for parameter in operation.get("parameters", []):
                _drop_null(parameter["schema"])
            _show_examples(operation)
    document["components"] = {
        "schemas": _schemas(),
        "securitySchemes": {
            "bearer": {"type": "http", "scheme": "bearer"},
            "api_key": {"type": "apiKey", "in": "header", "name": "X-API-Key"},
        },
    }
    document["security"] = [{}, {"bearer": []}, {"api_key": []}]
    return document


def _show_examples(operation: Schema) -> None:
    """Viewers offer the examples that stand beside a schema, and not those inside it."""
    if analysis := ANALYSES.get(operation.pop("x-analysis", "")):
        examples = analysis.request.model_json_schema()["examples"]
        operation["requestBody"]["content"]["application/json"]["examples"] = {
            f"example_{number}": {"value": example} for number, example in enumerate(examples, 1)
        }


def _schemas() -> Schema:
    jobs = {name: job_model(name) for name in ANALYSES}
    requests = [analysis.request for analysis in ANALYSES.values()]
    models: list[type[BaseModel]] = [*requests, *jobs.values(), Health, JobList, Problem, Upload]
    _, top = models_json_schema(
        [(model, "validation") for model in models], ref_template=reference("{model}")["$ref"]
    )
    schemas: Schema = top["$defs"]
    for title in ("JobSummary", "JobList", *(model.__name__ for model in jobs.values())):
        for field in schemas[title]["properties"].values():
            _drop_null(field)
    schemas["Job"] = {
        "description": "A job of any analysis.",
        "oneOf": [reference(model) for model in jobs.values()],
        "discriminator": {
            "propertyName": "analysis",
            "mapping": {name: reference(model)["$ref"] for name, model in jobs.items()},
        },
    }
    return dict(sorted(schemas.items()))


def _drop_null(schema: Schema) -> None:
    """For what may be left out, but is never null."""
    if {"type": "null"} in schema.get("anyOf", []):
        [kept] = [option for option in schema.pop("anyOf") if option != {"type": "null"}]
        schema.pop("default", None)
        schema.update(kept)
