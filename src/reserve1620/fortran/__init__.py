"""FORTRAN II on the emulated 1620: source cards, then statements, then execution."""
