"""Karapetyan and Gutin (2011): Lin-Kernighan for the Generalized TSP."""
