"""Find the rows of a printout, however it is laid out."""
