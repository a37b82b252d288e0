"""The arguments of the commands that read printouts: `diff`, `verify` and `recover`."""

from collections.abc import Callable

from reserve1620.cli.arguments.command import Commands, command, whole_number

_KINDS = "text, CSV, JSON, HTML, xlsx, a PDF or a picture; - is standard input"
_PAGES = "read only these pages of a PDF or a picture, counted from the file's first"
_SHEET = "read only this sheet of an xlsx workbook"
_ERRATA = "a CSV file of the differences to expect"
_STRICT = "count look-alikes, such as O for 0, as differences"


def add_diff(commands: Commands) -> None:
    add = command(commands, "diff", "compare two printouts: typed, scanned, PDF or xlsx")
    add("a", metavar="A", help="the printout to go by, usually the cards of a run")
    add("b", metavar="B", help=f"the printout to check: {_KINDS}")
    add("--errata", metavar="FILE", help=_ERRATA)
    add("--digits", metavar="N", type=whole_number(1, 17), help="compare to N significant digits")
    add("--as-printed", action="store_true", help="compare to the last digit that is printed")
    add("--within", metavar="SHARE", help="let B be off by this share of A's value: 1%% or .01")
    add(
        "--exact-levels",
        action="store_true",
        help="hold levels to their printed digits, despite --within",
    )
    add("--strict", action="store_true", help=_STRICT)
    add("--listing", action="store_true", help="compare any two listings, number by number")
    add("--pages", metavar="75-90", help=_PAGES)
    add("--sheet", metavar="NAME", help=_SHEET)
    add("--lines", metavar="9-16", help="use only these lines of B")
    add("--columns", metavar="1,3", help="use only these columns of numbers of B")
    add("--a-lines", metavar="9-16", help="use only these lines of A")
    add("--a-columns", metavar="1,3", help="use only these columns of numbers of A")
    _add_reports(add)


def add_verify(commands: Commands) -> None:
    add = command(commands, "verify", "check a printed outage table against its units")
    add("table", metavar="TABLE", help=f"the table: {_KINDS}")
    add("--units", metavar="3x25@2%,2x40@3%", help="the fleet, as COUNTxMW@OUTAGE-RATE")
    add("--deck", metavar="FILE", help="take the fleet from a 1966 deck, or from a study")
    add("--within", metavar="SHARE", help="let a probability be off by this share: 1%% or .01")
    add("--excerpt", action="store_true", help="allow any choice of rows")
    add("--high-rates", action="store_true", help="confirm outage rates that are all above a half")
    add("--errata", metavar="FILE", help=_ERRATA)
    add("--strict", action="store_true", help=_STRICT)
    add("--pages", metavar="75-90", help=_PAGES)
    add("--sheet", metavar="NAME", help=_SHEET)
    add("--lines", metavar="9-16", help="use only these lines")
    add("--columns", metavar="1,3", help="check only these columns of numbers")
    _add_reports(add)


def _add_reports(add: Callable[..., object]) -> None:
    add("--write-errata", metavar="FILE", help="write the differences to a new errata file")
    forms = (
        "the form of the report; html shows each difference beside its line, or a strip of the scan"
    )
    add("--format", choices=("text", "json", "html"), default="text", help=forms)


def add_recover(commands: Commands) -> None:
    summary = "find the deck that best explains a printout"
    add = command(commands, "recover", summary, "write the deck to FILE")
    add("printout", metavar="PRINTOUT", help=f"the programme's output: {_KINDS}")
    add(
        "--errata",
        metavar="FILE",
        help="write the printout's slips to FILE, for diff --errata",
    )
    add("--pages", metavar="75-90", help=_PAGES)
    add("--lines", metavar="9-16", help="use only these lines")
    add("--columns", metavar="1,3", help="use only these columns of numbers")
