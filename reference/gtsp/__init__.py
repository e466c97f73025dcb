"""Karapetyan and Gutin (2011): Lin-Kernighan for the Generalized TSP.

Read `simple` first, then `instance`, `cluster_optimization`, `adaptation`, `lk`, `variations` and
`exact_variation`. The paper does not number the lines of its listings. We count them from 1 in
each listing, leaving out "Require" and the heading of a procedure.
"""
