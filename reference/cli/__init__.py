"""Argument parsing for `lkref` and the scripts."""
