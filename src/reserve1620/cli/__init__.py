"""The command line: arguments in, text out."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from reserve1620.cli.arguments import parser
from reserve1620.errors import InputError

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def console() -> int:
    """`main`, for a process of its own. Most of a short run is Python's start and end."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Nothing here needs numpy's threads.
    gc.set_threshold(200_000)  # Imports and cards make many objects, and next to no cycles.
    status = main()
    gc.freeze()  # The process ends here, so a last search for cycles would be wasted.
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. The status is 0 if all is well, 1 for differences, 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # The same bytes on every system, so that cards compare byte for byte.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    try:
        options = parser().parse_args(arguments)
        if options.command is None:
            parser().print_help(sys.stderr)
            return _BAD_INPUT
        # Each command is a module of its own, so a run pays for no other's imports.
        status: int = import_module(f"{__name__}.{options.command}").command(options)
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        print(f"{error.filename or 'the output'}: {error.strerror}", file=sys.stderr)
    except MemoryError:
        print("there is not enough memory for this input; try a smaller one", file=sys.stderr)
    except KeyboardInterrupt:
        return _INTERRUPTED
    else:
        return status
    return _BAD_INPUT
