"""The manual's examples are run, and its card tables are made from the declarations."""

import doctest
import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryFile

import pytest
from helpers import ERRATA, ROOT, SCAN, TABLE_6_9, TABLE_6_9_CARDS, with_card

import reserve1620
from reserve1620 import limits, reproduction
from reserve1620.cli import main
from reserve1620.studies import cards
from reserve1620.studies.cards import STUDY_KINDS
from reserve1620.studies.deck import CardType
from reserve1620.studies.kinds import study_of

pytestmark = pytest.mark.slow
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md")), ROOT / "legacy" / "README.md"]
PAGES += sorted((ROOT / "golden").rglob("README.md"))
COMMAND = r"^\$ (.*\n(?:> .*\n)*)((?:(?!\$ |```).*\n)*)"
EDIT = r"[Cc]hange line (\d+) of `(.*)` to this:\n\n```text\n(.*)\n```"
EXAMPLE = re.compile(f"{COMMAND}|{EDIT}", re.MULTILINE)


def shell(command, folder):
    """What the command shows on a terminal."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        ["bash", "-c", command.replace("\n> ", "\n")],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ).stdout


def on_terminal(command, folder):
    """The same, but without the cost of a new process where the command needs no shell."""
    if not re.fullmatch(r"reserve1620 [^|<>;&$*\\\n]*\n", command):
        return shell(command, folder)
    with TemporaryFile("w+", encoding="utf-8") as screen:
        with redirect_stdout(screen), redirect_stderr(screen), suppress(SystemExit):
            main(shlex.split(command, comments=True)[1:])
        screen.seek(0)
        return screen.read()


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "```console" in page.read_text("utf-8")],
    ids=lambda p: str(p.relative_to(ROOT)),
)
def test_each_command_prints_what_is_shown(page, cli, tmp_path):
    cli("example", "--copy", tmp_path)
    for command, shown, number, file, line in EXAMPLE.findall(page.read_text("utf-8")):
        if file:
            text = (tmp_path / file).read_text("utf-8")
            (tmp_path / file).write_text(with_card(int(number), line, text), "utf-8")
            continue
        printed = on_terminal(command, tmp_path)
        # A line of three dots stands for any lines.
        parts = map(re.escape, re.split(r"(?m)^\.\.\.\n", shown))
        if not re.fullmatch(r"(?:.*\n)*".join(parts), printed):
            assert printed == shown, command


@pytest.mark.parametrize("name", ["tutorial.md", "teaching.md"])
def test_the_pages_for_a_class_need_no_posix_tools(name):
    for command, *_ in EXAMPLE.findall((DOCS / name).read_text("utf-8")):
        assert re.fullmatch(r"((reserve1620|cat|cp) [^|<>]*)?", command)


def test_the_python_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(
        str(DOCS / "python.md"), module_relative=False, encoding="utf-8"
    )
    assert tried and not failed


def test_the_golden_file_tests_for_users(tmp_path):
    (code,) = re.findall(r"```python\n(.*?)```", (DOCS / "python.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "test_my_deck.py").write_text(code, "utf-8")
    shutil.copy(SCAN, tmp_path / "printout.txt")
    shutil.copy(ERRATA, tmp_path / "errata.csv")

    def outcome(deck):
        (tmp_path / "my.deck").write_text(deck, "utf-8")
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:hypothesispytest"]
        ran = subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace"
        )
        return ran.stdout.splitlines()[-1].partition(" in ")[0]

    assert outcome(TABLE_6_9) == "1 failed, 1 passed"
    (golden,) = (tmp_path / "test_my_deck").iterdir()
    assert golden.read_text("utf-8") == TABLE_6_9_CARDS
    assert outcome(TABLE_6_9) == "2 passed"
    assert outcome(TABLE_6_9.replace("35.", "36.")) == "2 failed"


def test_the_public_names_and_the_types_in_their_signatures_are_documented():
    page = (DOCS / "python.md").read_text("utf-8")
    rows = re.findall(r"^\| `(\w+)` \|(.*)\|$", page.split("## The methods")[1], re.MULTILINE)
    modules = [reserve1620]
    for name, listed in rows:
        modules.append(import_module(f"reserve1620.reliability.{name}"))
        assert sorted(re.findall(r"`(\w+)`", listed)) == sorted(modules[-1].__all__)
    assert len(modules) > 15
    for public in (getattr(module, name) for module in modules for name in module.__all__):
        assert public.__doc__ and f"`{public.__name__}" in page, public
        members = [m for n, m in vars(public).items() if inspect.isfunction(m) and n[0] != "_"]
        hints = "".join(str(inspect.get_annotations(part)) for part in (public, *members))
        for name in re.findall(r"reserve1620\.[\w.]+\.(\w+)", hints):
            assert f"`{name}" in page, (public, name)


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(
            r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
                assert anchor in anchors, f"{page.name}: {target}#{anchor}"


def test_every_limit_and_published_table_is_listed():
    stated, listed = ((DOCS / name).read_text("utf-8") for name in ("limits.md", "published.md"))
    for name, value in vars(limits).items():
        if name.isupper():
            assert f" {value >> 20 if name == 'FILE_BYTES' else value:,}" in stated, name
    assert [name for name in reproduction.names() if f"| `{name}` |" not in listed] == []


INTRODUCTION = """\
# Study cards

This page lists every card of a [study deck](studies.md), with its fields. A card has its keyword in
columns 1-10, and then up to seven fields of ten columns each. For example, this card gives two
units named COAL, of 50 MW each, with a forced outage rate of .04:

```text
UNIT      COAL      2         50        .04
```

The first table shows the cards that each kind of study takes. A *section card* opens a part of a
study, such as one area or one period of the year, and the cards after it describe that part. In the
tables of fields, the column "if blank" gives the value that a blank field takes. Where it is
empty, the field may be left out. The page is made from the declarations that the reader uses.
"""


REPEATS = {"no": "", "yes": " It may be repeated.", "by name": " There may be one for each name."}


def card_tables():
    def keywords(types):
        return ", ".join(f"`{card.keyword}`" for card in types)

    yield INTRODUCTION
    yield "| study | cards | section card, and the cards that belong to it |\n|---|---|---|"
    for kind in STUDY_KINDS:
        study = study_of(kind)
        section = keywords(filter(None, [study.section])) + (": " if study.section_cards else "")
        yield f"| `{kind}` | {keywords(study.cards)} | {section}{keywords(study.section_cards)} |"
    for card in (value for value in vars(cards).values() if isinstance(value, CardType)):
        yield f"\n## `{card.keyword}`\n\n{card.purpose}{REPEATS[card.repeats]}"
        if card.fields:
            yield "\n| columns | field | meaning | allowed | if blank |\n|---|---|---|---|---|"
        for place, field in enumerate(card.fields, 1):
            is_list = card.is_list and field is card.fields[-1]
            columns = f"{10 * place + 1}-{10 * place + 10}" + (" and on" if is_list else "")
            blank = (
                field.default if field.default is not None else "" if field.optional else "required"
            )
            allowed = field.allowed.replace("1,000,000,000", "1e9")
            yield f"| {columns} | {field.key} | {field.meaning} | {allowed} | {blank} |"


def test_the_card_tables_are_current(file_regression):
    text = "\n".join(card_tables()) + "\n"
    file_regression.check(text, fullpath=DOCS / "study-cards.md", extension=".md", encoding="utf-8")
