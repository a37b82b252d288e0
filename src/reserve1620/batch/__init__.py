"""A file is a stack of decks: tell the kinds apart, and run, check or keypunch each."""
