import ast
from collections import Counter

from helpers import ROOT

SOURCES = sorted((ROOT / "src").rglob("*.py"))


def test_no_name_stands_for_two_classes():
    names = Counter(
        node.name
        for source in SOURCES
        for node in ast.walk(ast.parse(source.read_text("utf-8")))
        if isinstance(node, ast.ClassDef)
    )
    assert len(names) > 50
    assert [name for name, count in names.items() if count > 1] == []
