"""What every reader shares: typed numbers, card fields, cells, and what a reading finds."""
