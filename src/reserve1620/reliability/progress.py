"""The old home of `reserve1620.progress`, until its importers have moved."""

from reserve1620.progress import Watcher, tracked, watching

__all__ = ["Watcher", "tracked", "watching"]
