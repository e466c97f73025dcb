"""Work for the tests' workers. A new interpreter imports it far sooner than a file of tests."""

import os
import signal
import time
import warnings

from reference.core.errors import InputError, InputWarning


def obey(item, stop, listener):
    listener("pid", os.getpid())
    while not stop():
        time.sleep(0.001)
    if item == "warn":
        warnings.warn(InputWarning("doubtful", "f", 1), stacklevel=1)
    if item == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    if item == "signal":
        os.kill(os.getpid(), signal.SIGINT)
        os.kill(os.getpid(), signal.SIGTERM)
    if item == "fail":
        raise InputError("wrong", "f", 2)
    return item
