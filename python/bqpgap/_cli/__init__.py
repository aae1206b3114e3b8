"""The `bqpgap` command."""

import io
import sys
from collections.abc import Sequence

from bqpgap._cli.arguments import parser
from bqpgap._cli.batch import Batch
from bqpgap._cli.console import USER_ERRORS, complain, detail_logged, discard
from bqpgap._cli.info import describe_installation

BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141
"""The last two are what a shell reports for SIGINT and SIGPIPE."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = parser().parse_args(argv)
    try:
        if options.command == "info":
            print(describe_installation(), flush=True)
            return 0
        with detail_logged(options.verbose):
            return 0 if Batch(options).run() else BAD_INPUT
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes standard output once more as it exits, and that must not fail again.
        discard(sys.stdout.fileno())
        return BROKEN_PIPE
    except USER_ERRORS as error:
        complain(error)
        return BAD_INPUT
