"""Set any printed outage table beside what its fleet gives. This is the matching of `verify`.

`grid` cuts the lines into rows of cells, and `fit` lets each column find its quantity. `levels`
pairs the rows with the fleet's, `judging` compares their digits, and `compare_table` joins those.
"""
