"""One package per kind of deck: cards in, result tables out. Keypunching is the inverse."""
