"""The arguments of the commands that run, list, check and explain decks."""

from reserve1620.cli.arguments.command import Commands, command, whole_number


def add_run(commands: Commands) -> None:
    add = command(commands, "run", "run 1966 decks and punch their cards; study decks run too")
    add("decks", nargs="+", metavar="DECK")
    add(
        "--format",
        choices=("cards", "table", "csv", "json"),
        help="default: cards for a 1966 deck, table for a study",
    )
    add("--arithmetic", choices=("1620", "double"), help="default: the 1620's eight cut digits")
    add("--every-step", action="store_true", help="punch the table after each unit")
    add("--as-punched", action="store_true", help="read each line as the 1620 did, mistakes too")
    add("--plot", metavar="FILE", help="draw the curves to a .png, .svg or .pdf file")
    add("--table", metavar="NAME", help="of a study's result tables, write this one alone")


def add_reproduce(commands: Commands) -> None:
    add = command(commands, "reproduce", "run a shipped deck and set it beside the published table")
    add("names", nargs="*", metavar="NAME", help="default: table-6-9")
    add("--all", action="store_true", help="every published table, a line each")


def add_example(commands: Commands) -> None:
    add = command(commands, "example", "list the shipped decks, or print one")
    add("name", nargs="?", metavar="NAME")
    add("--copy", metavar="DIR", help="copy that deck, or all decks, golden files and FORTRAN")


def add_check(commands: Commands) -> None:
    add = command(commands, "check", "show how each card of a deck is read, and every mistake")
    add("deck", metavar="DECK")


def add_explain(commands: Commands) -> None:
    add = command(commands, "explain", "work a 1966 deck, or a small fleet, step by step")
    add("deck", metavar="DECK")
    add("--case", metavar="L", type=whole_number(1, 99), help="this case alone")
    add("--unit", metavar="K", type=whole_number(1, 99), help="this unit alone")
    add("--all", action="store_true", help="every step and every row, however many")
    add("--html", metavar="FILE", help="write the lab, opened on this deck")
    add("--against", metavar="PRINTOUT", help="with --html: show these printed values too")


def add_lab(commands: Commands) -> None:
    command(
        commands,
        "lab",
        "open the page on which a student builds a plant",
        output="only write the page, to FILE",
    )
