"""Set any printed outage table beside what its fleet gives. This is the matching of `verify`.

`grid` cuts the lines into rows of cells, and `fit` lets each column find its quantity. `levels`
pairs the rows with the fleet's, and `judging` compares their digits. `verdict` does all that for
one table, and `compare_table` for a whole file.
"""
