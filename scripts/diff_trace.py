#!/usr/bin/env pypy3
"""The same command as `lkref diff_trace`."""

from _launch import launch

if __name__ == "__main__":
    launch("diff_trace")
