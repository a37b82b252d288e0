"""The methods, as functions on arrays and frozen dataclasses. No files, printing or cards."""
