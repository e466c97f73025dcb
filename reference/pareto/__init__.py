"""Dominance, archives and quality indicators. Every objective here is minimised."""
