"""The IBM 1620 as a FORTRAN programme saw it: numbers, fields, FORMATs and cards."""
