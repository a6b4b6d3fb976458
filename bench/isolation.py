"""Runs Spot where it can be stopped: it has no limits of its own."""

import multiprocessing
import resource
from collections.abc import Callable
from typing import TypeVar

MEMORY = 8 << 30

Argument = TypeVar("Argument")
Value = TypeVar("Value")


def isolated(seconds: float, function: Callable[[Argument], Value], argument: Argument) -> Value | None:
    """The function's result, or None if it fails or runs out of time or memory."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        try:
            sender.send(function(argument))
        except (RuntimeError, MemoryError):
            sender.send(None)

    process = context.Process(target=work)
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(seconds) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()
