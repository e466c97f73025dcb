#!/usr/bin/env pypy3
"""The same command as `lkref crosscheck`."""

from _launch import launch

if __name__ == "__main__":
    launch("crosscheck")
