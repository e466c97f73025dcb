#!/usr/bin/env pypy3
"""The same command as `lkref benchmark`."""

from _launch import launch

if __name__ == "__main__":
    launch("benchmark")
