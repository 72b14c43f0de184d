"""The `patagium` command."""

import argparse
from collections.abc import Sequence

from patagium import _serve


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="patagium", description="Unsteady aerodynamics of membrane wings."
    )
    _serve.add_commands(parser.add_subparsers(title="commands", metavar="COMMAND", required=True))
    options = parser.parse_args(arguments)
    status: int = options.run(options)
    return status
