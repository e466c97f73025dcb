"""What can go wrong with worker processes, through no fault of the input."""

from reference.core.errors import InputWarning


class NoWorkers(RuntimeError):
    """No worker process could be started, or be given its work."""


class WorkerDied(RuntimeError):
    """A worker process ended in the middle of its work, as when the system lacks memory."""


class _NoPyPy(InputWarning):
    """A PyPy would have helped, but there is none that works. It concerns no one problem."""
