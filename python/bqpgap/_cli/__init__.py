"""The `bqpgap` command."""

import atexit
import io
import sys
from collections.abc import Sequence

from bqpgap._base.float_mode import proof_mode
from bqpgap._cli.arguments import parser
from bqpgap._cli.batch import Batch
from bqpgap._cli.console import USER_ERRORS, complain, detail_logged, discard, hush_at_exit
from bqpgap._cli.info import describe_installation
from bqpgap._cli.termination import Termination

BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141
TERMINATED = 143
"""The last three are what a shell reports for SIGINT, SIGPIPE and SIGTERM."""


@proof_mode()
def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = parser().parse_args(argv)
    runs_solvers = options.command == "info" or getattr(options, "sdp", "native") != "native"
    if runs_solvers and argv is None:
        atexit.register(hush_at_exit)
    termination = Termination()
    try:
        if options.command == "info":
            print(describe_installation(), flush=True)
            return 0
        with termination.as_ctrl_c(), detail_logged(options.verbose):
            return 0 if Batch(options).run() else BAD_INPUT
    except KeyboardInterrupt:
        complain("terminated" if termination.requested else "interrupted")
        return TERMINATED if termination.requested else INTERRUPTED
    except BrokenPipeError:
        # Python flushes standard output once more as it exits, and that must not fail again.
        discard(sys.stdout.fileno())
        return BROKEN_PIPE
    except USER_ERRORS as error:
        complain(error)
        return BAD_INPUT
