"""Exact solvers for small instances, written to be obviously right."""
