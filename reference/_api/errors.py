"""What can go wrong with worker processes, through no fault of the input."""


class NoWorkers(RuntimeError):
    """No worker process could be started, or be given its work."""


class WorkerDied(RuntimeError):
    """A worker process ended in the middle of its work, as when the system lacks memory."""
