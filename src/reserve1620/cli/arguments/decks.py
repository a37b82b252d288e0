"""The arguments of the commands that run, list, check and explain decks."""

from reserve1620.cli.arguments.command import Commands, command, whole_number


def add_run(commands: Commands) -> None:
    add = command(commands, "run", "run 1966 decks and punch their cards; study decks run too")
    add(
        "decks",
        nargs="+",
        metavar="DECK",
        help="a file of one or more decks, or - for standard input",
    )
    add(
        "--format",
        choices=("cards", "table", "csv", "json"),
        help="the form of the output (default: cards for a 1966 deck, table for a study)",
    )
    add(
        "--arithmetic",
        choices=("1620", "double"),
        help="compute as the 1620 did, in eight digits that are never rounded (the default), "
        "or in modern double precision",
    )
    add(
        "--every-step",
        action="store_true",
        help="punch the table after each unit, not only the last",
    )
    add(
        "--as-punched",
        action="store_true",
        help="read every line as the 1620 did, mistakes included, with a warning for each",
    )
    add(
        "--time",
        action="store_true",
        help="add a note that estimates how long each 1966 deck would have run on a 1620 Model 1",
    )
    add("--plot", metavar="FILE", help="also draw the curves, to a .png, .svg or .pdf file")
    add("--table", metavar="NAME", help="write only this one of a study's result tables")


def add_reproduce(commands: Commands) -> None:
    add = command(commands, "reproduce", "run a shipped deck and set it beside the published table")
    add(
        "names",
        nargs="*",
        metavar="NAME",
        help="the published table to check (default: table-6-9); --all lists the names",
    )
    add("--all", action="store_true", help="check every published table, and print a line for each")


def add_example(commands: Commands) -> None:
    add = command(commands, "example", "list the shipped decks, or print one")
    add("name", nargs="?", metavar="NAME", help="the deck to print; leave it out to see the list")
    add(
        "--copy",
        metavar="DIR",
        help="copy that deck into a folder; with no NAME, copy all the decks, "
        "the expected results (golden files) and the FORTRAN",
    )


def add_check(commands: Commands) -> None:
    add = command(commands, "check", "show how each card of a deck is read, and every mistake")
    add("deck", metavar="DECK", help="a file of 1966 decks or study decks, or - for standard input")


def add_explain(commands: Commands) -> None:
    add = command(commands, "explain", "work a 1966 deck, or a small fleet, step by step")
    add("deck", metavar="DECK", help="a 1966 deck, or an OUTAGE, RISK or TIE study")
    add("--case", metavar="L", type=whole_number(1, 99), help="show only this case of a 1966 deck")
    add(
        "--unit",
        metavar="K",
        type=whole_number(1, 99),
        help="show only the step that adds this unit",
    )
    add("--all", action="store_true", help="show every step and every row, however many there are")
    add("--html", metavar="FILE", help="write the lab, opened on this deck, in place of the text")
    add(
        "--against",
        metavar="PRINTOUT",
        help="with --html, show where this printout differs from the deck's cards",
    )


def add_lab(commands: Commands) -> None:
    command(
        commands,
        "lab",
        "open the page on which a student learns the 1966 method",
        output="write the page to FILE, and do not open it",
    )
