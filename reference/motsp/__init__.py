"""Carvalho et al. (2018), and Lust and Teghem: the multi-objective TSP."""
