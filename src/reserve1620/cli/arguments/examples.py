"""The examples at the end of each command's --help. A test runs them all."""

EXAMPLES = {
    "run": {
        "Punch the cards of Table 6-9": "decks/table-6-9.deck",
        "Write the table after each unit to a CSV file": (
            "decks/hand-example.deck --every-step --format csv -o steps.csv"
        ),
        "Run a loss-of-load study": "decks/five-units.deck",
    },
    "reproduce": {
        "Set our Table 6-9 beside the 1966 print": "",
        "Check another table of the thesis": "table-2-2",
        "Check every published table": "--all",
    },
    "diff": {
        "List the slips in the 1966 print": "golden/table-6-9.cards golden/published/table-6-9.txt",
        "Expect those slips, and report only what else differs": (
            "golden/table-6-9.cards golden/published/table-6-9.txt "
            "--errata golden/published/table-6-9-errata.csv"
        ),
        "Accept values that are within 1%": (
            "golden/table-6-9.cards golden/table-6-9-double.cards --within 1%"
        ),
    },
    "verify": {
        "Check a table of the thesis against its five units": (
            "golden/published/table-2-4.txt --units 3x25@2%,2x40@3%"
        ),
        "Check all four cases of the 1966 print against its deck": (
            "golden/published/table-6-9.txt --deck decks/table-6-9.deck"
        ),
    },
    "recover": {
        "Find the deck behind a set of cards": "golden/ibm/decks/three-units.cards",
        "Save the deck of the 1966 print, and the slips in that print": (
            "golden/published/table-6-9.txt -o found.deck --errata slips.csv"
        ),
    },
    "example": {
        "List the decks that come with reserve1620": "",
        "Save one to change it": "table-6-9 -o my.deck",
        "Copy all the decks, golden files and FORTRAN into a folder": "--copy practice",
    },
    "check": {
        "Show how each field of a 1966 deck is read": "decks/hand-example.deck",
        "Check a study deck, and save the report": "decks/five-units.deck -o report.txt",
    },
    "keypunch": {
        "Make a 1966 deck of three units, each out 2% of the time": (
            "--sizes 10,12,15 --rates 2% -o new.deck"
        ),
        "Make a loss-of-load study of five units and a load of 140 MW": (
            "--units 2x50@4%,3x30@2% --load 140 -o plant.deck"
        ),
        "Make a study from a fleet's spreadsheet and its hourly loads": (
            "decks/fleet.csv --capacity-of each --load decks/loads.csv -o fleet.deck"
        ),
    },
    "explain": {
        "Work the hand example row by row": "decks/hand-example.deck",
        "Show one step of Table 6-9": "decks/table-6-9.deck --case 1 --unit 4",
        "Write the lab, opened on a deck": "decks/table-6-9.deck --html page.html",
    },
    "lab": {
        "Write the page and open it in a browser": "",
        "Only write the page, to hand it to a class": "-o lab.html",
    },
    "fortran": {
        "Run the 1966 programme on the deck of Table 6-9": (
            "legacy/unit_addition.f decks/table-6-9.deck"
        ),
        "Watch each statement and the value that it sets": (
            "legacy/unit_addition.f decks/hand-example.deck --trace -o my.cards"
        ),
    },
}


def examples_of(command: str) -> str:
    """The text that closes a command's --help."""
    lines = ["examples:"]
    for purpose, arguments in EXAMPLES[command].items():
        lines += [f"  {purpose}:", f"    reserve1620 {command} {arguments}".rstrip()]
    if any("/" in arguments for arguments in EXAMPLES[command].values()):
        lines += [
            "",
            "To get the files that these examples read, run: reserve1620 example --copy .",
        ]
    return "\n".join(lines)
