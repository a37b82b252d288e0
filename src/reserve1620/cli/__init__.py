"""The command line: arguments in, text out."""

import errno
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from reserve1620.cli import files, streams
from reserve1620.cli.arguments import parser
from reserve1620.errors import InputError
from reserve1620.progress import watching

_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def _unwind(number: int, _frame: object) -> None:
    """End by an exception, so that no draft of an output file is left behind."""
    raise SystemExit(128 + number)


def console() -> int:
    """`main`, for a process of its own. Most of a short run is Python's start and end."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Nothing here needs numpy's threads.
    gc.set_threshold(200_000)  # Imports and cards make many objects, and next to no cycles.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), _unwind)
    status = main()
    gc.freeze()  # The process ends here, so a last search for cycles would be wasted.
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. The status is 0 if all is well, 1 for differences, 2 for bad input."""
    files.buffer_standard_output()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # The same bytes on every system, so that cards compare byte for byte.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    try:
        options = parser().parse_args(arguments)
        if options.command is None:
            parser().print_help(sys.stderr)
            return _BAD_INPUT
        # Each command is a module of its own, so a run pays for no other's imports.
        with watching(streams.progress_bars()):
            status: int = import_module(f"{__name__}.{options.command}").command(options)
        if sys.stdout is not None:
            sys.stdout.flush()
    except InputError as error:
        streams.say(str(error))
    except OSError as error:
        _drop_unwritten_output()
        if _is_closed_pipe(error):
            return _PIPE_CLOSED
        streams.say(f"{error.filename or 'the output'}: {error.strerror}")
    except MemoryError:
        streams.say("there is not enough memory for this input; try a smaller one")
    except KeyboardInterrupt:
        return _INTERRUPTED
    else:
        return status
    return _BAD_INPUT


def _is_closed_pipe(error: OSError) -> bool:
    # On Windows, a write to a closed pipe fails as "Invalid argument".
    is_invalid_write = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid_write)


def _drop_unwritten_output() -> None:
    """Or else Python would try it again at exit, and complain."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
