"""The old home of `reserve1620.notebook`, until its importer has moved."""

from reserve1620.notebook import html_table

__all__ = ["html_table"]
