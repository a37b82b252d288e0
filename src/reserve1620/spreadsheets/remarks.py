"""Whether a row of words is a title or a footnote, or stands where numbers belong."""

import re

from reserve1620.spreadsheets.headings import has_word, suits, words

_GRAMMAR = "is|are|was|were|in|from|by|as|at|on|per|to|for|see|all|not|and|with|only"
_NO_VALUE = (
    r"missing|faults?|faulty|err|errors?|fail\w*|unknown|unavailable|invalid|bad|lost|offline"
    r"|pending|awaiting|tb[acd]|no (data|readings?|values?|signal|records?)"
    r"|not (yet )?(available|known|measured|read|recorded|reported)"
)
_NOTE_LABELS = (
    r"sources?|notes?|remarks?|comments?|key|legend|data|dated?|updated?|revised|version|(by|of|on)$"
    r"|author|contact|prepared|exported|generated|created|licen[cs]e|https?|quelle|stand"
    r"|zone|area|region|owner|type|fuel|group|category"
)


def is_remark(text: str, *, loosely: bool = False) -> bool:
    """Whether a row's only text is plainly a title or a footnote, and no unit's name."""
    is_marked = re.match(r"(?i)[#*(©=_-]|(sources?|notes?|copyright|end of|table|\d\))(?!\w)", text)
    small_words = re.findall(r"\b[a-z]{2,}\b", text) if " " in text else []
    has_grammar = len(small_words) > 4 or (len(small_words) > 2 and has_word(text, _GRAMMAR))
    is_phrase = small_words and (len(text.split()) > 2 or has_word(words(text), _NOTE_LABELS))
    is_sentence = (is_phrase or ":" in text) and not says_no_value(text) if loosely else has_grammar
    is_of_many = has_word(words(text), "units|plants|stations|generators|fleet|resources")
    return bool(is_marked or is_sentence or is_of_many or _is_labelled(text)) and not re.fullmatch(
        r"#\S+[!?A]|-", text
    )


def _is_labelled(text: str) -> bool:
    """Whether a colon marks a remark: "Hydro:" and "Updated: May" are, and "Cedar: tbc" is not."""
    label, colon, rest = text.partition(":")
    is_defined = any(suits(label, role) for role in ("rate", "mttf", "mttr"))
    return bool(colon and (not rest or is_defined or has_word(words(label), _NOTE_LABELS)))


def says_no_value(text: str) -> bool:
    """Whether a few words stand in for a number, as "no reading" and "meter fault" do."""
    said = words(text)
    return len(said.split()) < 5 and has_word(said, _NO_VALUE)
