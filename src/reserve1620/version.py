"""The release, which the package and its reports give."""

__version__ = "1.3.0"
