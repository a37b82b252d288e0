"""Pair what one side has with what the other has, and judge each pair."""
