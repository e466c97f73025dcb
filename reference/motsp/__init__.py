"""Carvalho et al. (2018), and Lust and Teghem: the multi-objective TSP.

Begin with `two_phase.py`, which puts each algorithm together from the other modules.
"""
