"""A result in binary: the `npz` that docs/formats.md describes."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any, Self

import numpy as np
from numpy.typing import NDArray

_CASES = '"cases":['


@dataclass(frozen=True)
class Archive:
    arrays: dict[str, NDArray[Any]]
    outline: str
    """The JSON result, with a reference in place of each array."""

    @classmethod
    def read(cls, file: IO[bytes]) -> Self:
        file.seek(0)
        with np.load(file, allow_pickle=False) as members:
            arrays = dict(members)
        return cls(arrays, str(arrays.pop("_document").data, "utf-8"))

    def document(self) -> dict[str, Any]:
        return dict(json.loads(self.outline, object_hook=self._resolve))

    def head(self) -> dict[str, Any]:
        """A sweep without its cases, which come last and can take seconds to parse."""
        text = self.outline[: self.outline.index(_CASES)].removesuffix(",") + "}"
        return dict(json.loads(text, object_hook=self._resolve))

    def cases(self) -> Iterator[dict[str, Any]]:
        """A sweep's cases, each parsed when it is drawn."""
        decoder = json.JSONDecoder(object_hook=self._resolve)
        end = self.outline.index(_CASES) + len(_CASES) - 1
        while self.outline[end] != "]":
            case, end = decoder.raw_decode(self.outline, end + 1)
            yield case

    def _resolve(self, node: dict[str, Any]) -> Any:
        if "$array" not in node:
            return node
        return self.arrays[node["$array"]][(*node["index"], *map(slice, node["shape"]))]
