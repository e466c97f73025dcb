"""Helsgaun (2000): the original and the modified Lin-Kernighan algorithm."""
