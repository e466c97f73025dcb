"""Cross-checks a whole solver, of which only the answers can be seen. `_checking.py` leads in."""
