import pytest
from helpers import source


@pytest.fixture
def fortran(cli):
    return lambda *statements, data="", options=(): cli(
        "fortran", "-", *options, stdin=source(*statements) + data
    )
