"""The lessons of the step-through page. `lesson.py` tells how to write one."""
