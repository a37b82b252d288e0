"""Study decks: the cards are declared in `cards`, and each study is a module of `kinds`."""
