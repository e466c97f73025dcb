"""Checking other people's answers and ports."""
