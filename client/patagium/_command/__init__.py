"""The `patagium` command. Nothing heavy is imported until the arguments have been read."""

import os
import signal
import sys
from collections.abc import Sequence

from patagium._address import DEFAULT_URL
from patagium._command import terminal
from patagium._command.parser import parse
from patagium._command.terminal import UsageError

_CLOSED_PIPE = 141
"""What a shell reports of a program that SIGPIPE has ended."""


def main(arguments: Sequence[str] | None = None, *, default_url: str = DEFAULT_URL) -> int:
    """`default_url` is where to look for a service when none is named."""
    terminal.prepare()
    try:
        try:
            options = parse(list(sys.argv[1:] if arguments is None else arguments))
            if "run" in options:
                return int(options.run(options))
            from patagium._command.actions import perform

            return perform(options, default_url)
        finally:
            sys.stdout.flush()
    except UsageError as error:
        terminal.say(str(error))
        return 2
    except KeyboardInterrupt as interruption:
        terminal.say("Interrupted.")
        return 128 + int(interruption.args[0] if interruption.args else signal.SIGINT)
    except OSError as error:
        # Or Python would try the rest of the output again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _CLOSED_PIPE
        terminal.say(terminal.describe(error))
        return 1
