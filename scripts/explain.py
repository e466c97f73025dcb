#!/usr/bin/env pypy3
"""The same command as `lkref explain`."""

from _launch import launch

if __name__ == "__main__":
    launch("explain")
