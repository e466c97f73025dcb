"""Martí et al. (2011): multi-objective GRASP with path relinking, and its two problems."""
