"""Find the numbers of a printout, pair them with another's, and report the differences."""
