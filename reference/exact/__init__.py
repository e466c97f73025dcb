"""Exact solvers: enumeration for small instances, and branch and bound for larger tours."""
