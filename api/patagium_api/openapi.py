"""`python -m patagium_api.openapi [FILE]` writes the OpenAPI document, as it is committed."""

import json
import sys
from pathlib import Path

from patagium_api.app import routed_app


def openapi_text() -> str:
    return json.dumps(routed_app().openapi(), indent=2, ensure_ascii=False) + "\n"


if __name__ == "__main__":
    target = Path(sys.argv[1] if len(sys.argv) > 1 else "openapi/openapi.json")
    target.write_text(openapi_text(), encoding="utf-8")
