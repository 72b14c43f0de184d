"""`python -m client.generator` brings the generated files up to date with the OpenAPI document."""

from .files import generated_files
from .specification import Specification

for path, text in generated_files(Specification.committed()).items():
    path.write_text(text, encoding="utf-8")
