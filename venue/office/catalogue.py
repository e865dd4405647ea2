"""Every task. Importing a module of tasks enters them in the catalogue."""

from venue.office import breaches, cancellations, incidents, market, members, register, sessions, status, users
from venue.office.tasks import TASKS, Task

_MODULES = (status, register, market, members, sessions, cancellations, incidents, breaches, users)


def all_tasks() -> list[Task]:
    return [task for module in _MODULES for task in TASKS if task.function.__module__ == module.__name__]
