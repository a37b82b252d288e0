import ast
import re

import pytest
from helpers import ROOT

SOURCES = sorted((ROOT / "src").rglob("*.py"))


def lacks_an_encoding(call):
    """Whether the call reads or writes text in the system's code page, as Windows would."""
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    keywords = {keyword.arg: keyword.value for keyword in call.keywords}
    if "encoding" in keywords:
        return False
    is_method = isinstance(call.func, ast.Attribute)
    if is_method and name in ("read_text", "write_text"):
        return len(call.args) < (1 if name == "read_text" else 2)
    if name in ("open", "fdopen"):
        owner = ast.unparse(call.func.value) if is_method else ""
        if owner in ("os", "Image", "webbrowser") and name == "open":  # These open no text.
            return False
        modes = [*call.args[:2], keywords.get("mode")]
        return not any(re.fullmatch("[rwxa+]+b[+]?", str(getattr(m, "value", ""))) for m in modes)
    is_process = name in ("run", "Popen", "check_output")
    return is_process and bool({"text", "universal_newlines"} & set(keywords))


@pytest.mark.parametrize(
    ("code", "lacks"),
    [
        ("open(name)", True),
        ("path.open('w')", True),
        ("path.read_text()", True),
        ("path.write_text(text)", True),
        ("subprocess.run(command, text=True)", True),
        ("open(name, 'rb')", False),
        ("path.open('w', encoding='utf-8')", False),
        ("path.write_text(text, 'utf-8')", False),
    ],
)
def test_the_check_for_an_encoding_can_fail(code, lacks):
    assert lacks_an_encoding(ast.parse(code, mode="eval").body) == lacks


def test_every_text_file_is_opened_with_an_encoding():
    unnamed = [
        f"{source.relative_to(ROOT)}:{node.lineno}"
        for source in [*SOURCES, *(ROOT / "tests").rglob("*.py")]
        for node in ast.walk(ast.parse(source.read_text("utf-8")))
        if isinstance(node, ast.Call) and lacks_an_encoding(node)
    ]
    assert unnamed == []
