#!/usr/bin/env python3
"""What the Python package adds to a call, what two threads gain, and how soon Ctrl-C is obeyed.

usage: bench/python_calls.py

Builds the package and a Rust program on the same build of the library, and lets them take turns.
"""

import json
import os
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TURNS, CALLS = 500, 3


def build(folder: Path) -> str:
    """Puts the package into `folder`, and returns the path of the Rust program."""
    command = "cargo build --profile quick -p omegadet-python --lib --bench from_rust --message-format json"
    environment = os.environ | {"PYO3_BUILD_EXTENSION_MODULE": "1"}
    lines = subprocess.check_output(command.split(), cwd=ROOT, env=environment).splitlines()
    built = {
        line["target"]["name"]: line["filenames"][0] for line in map(json.loads, lines) if "filenames" in line
    }
    shutil.copytree(ROOT / "python/omegadet", folder / "omegadet")
    shutil.copy(built["_native"], folder / "omegadet/_native.abi3.so")
    return str(built["from_rust"])


def seconds(job: Callable[[], object], times: int = 1) -> float:
    started = time.perf_counter()
    for _ in range(times):
        job()
    return time.perf_counter() - started


def overhead(rust_program: str) -> None:
    import omegadet

    rust = subprocess.Popen(
        [rust_program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
    )
    assert rust.stdin and rust.stdout
    print("µs a call, in the best turn:  Rust  Python  options  max_memory")
    for path in (ROOT / f"examples/{name}.hoa" for name in ("buchi", "emerson-lei", "streett")):
        automaton, turns = omegadet.read(path), []
        plain = partial(omegadet.determinize, automaton)
        jobs = [plain, partial(plain, effort="medium", timeout=60), partial(plain, max_memory=1 << 30)]
        for _ in range(TURNS):
            rust.stdin.write(f"{CALLS} {automaton.to_str('hoa-line')}")
            turns.append([float(rust.stdout.readline()), *(seconds(job, CALLS) for job in jobs)])
        print(f"{path.name:28}", *(f"{min(side) / CALLS * 1e6:6.1f}" for side in zip(*turns, strict=True)))
    rust.communicate()


def two_threads() -> None:
    import omegadet

    job = partial(omegadet.determinize, omegadet.read(ROOT / "examples/streett.hoa"))
    # A core for each, or a busy machine would often run both on one.
    cores = sorted(os.sched_getaffinity(0))[:2]
    pools = [ThreadPoolExecutor(1, initializer=os.sched_setaffinity, initargs=(0, {core})) for core in cores]
    together = min(seconds(lambda: wait([pool.submit(job) for pool in pools])) for _ in range(TURNS))
    in_turn = min(seconds(job, 2) for _ in range(TURNS))
    print(f"two jobs in turn {in_turn * 1000:.2f} ms, on two threads {together * 1000:.2f} ms")


def delay_of_ctrl_c(job: Callable[[], object], after: float) -> float:
    sent = []

    def interrupt() -> None:
        sent.append(time.perf_counter())
        os.kill(os.getpid(), signal.SIGINT)

    threading.Timer(after, interrupt).start()
    try:
        job()
    except KeyboardInterrupt:
        return time.perf_counter() - sent[0]
    raise AssertionError("the job ended by itself")


def ctrl_c() -> None:
    import omegadet

    signal.signal(signal.SIGINT, signal.default_int_handler)
    endless = omegadet.michel(11)
    jobs: dict[str, Callable[[], object]] = {
        "determinize": lambda: omegadet.determinize(endless),
        "determinize, 2 threads": lambda: omegadet.determinize(endless, threads=2),
        "translate": lambda: omegadet.translate("G(a -> X[40] b)"),
    }
    for name, job in jobs.items():
        delays = [delay_of_ctrl_c(job, after) * 1000 for after in (0.05, 0.1, 0.2, 0.5, 1.0, 2.0)]
        print(f"Ctrl-C in {name}: median {statistics.median(delays):.0f} ms, worst {max(delays):.0f} ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        program = build(Path(scratch))
        sys.path.insert(0, scratch)
        overhead(program)
        two_threads()
        ctrl_c()
