"""Study decks: the cards are declared in `cards`, and each study has a module named after it."""
