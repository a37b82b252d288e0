"""One module for each kind of study, named after it."""

from importlib import import_module

from reserve1620.studies.deck import Study


def study_of(kind: str) -> Study:
    """A study's declaration. Each is imported only when a deck asks for it."""
    study: Study = import_module(f"{__name__}.{kind.lower()}").STUDY
    return study
