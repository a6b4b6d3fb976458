"""Compares omegadet with Spot: states, files solved and speed, as a table and a plot.

Spot runs as `autfilt -D -P` does, timed from parsing to printing and without its start-up.
A folder's spot.tsv (file, states, colours, seconds), if there is one, stands in for Spot's sizes.
"""

import argparse
import math
import statistics
import subprocess
import sys
from pathlib import Path

import spot
from isolation import isolated
from plot import scatter
from timing import Times, command_seconds, side_by_side, speedups, spot_seconds

LIMIT_HIT = 3
GENERATED = {
    "buchi": "10 --density 0.2 --propositions 1",
    "generalized-buchi": "5 --density 0.5 --sets 3",
    "parity": "6 --density 0.4",
    "rabin": "5 --density 0.5",
    "streett": "5 --density 0.5",
    "muller": "5 --density 0.4",
    "emerson-lei": "6 --density 0.4",
}


def generate(program: str, folder: Path) -> list[Path]:
    for kind, shape in GENERATED.items():
        (folder / kind).mkdir(parents=True, exist_ok=True)
        for seed in range(30):
            options = f"{shape} --acceptance {kind} --seed {seed}".split()
            path = folder / kind / f"{seed}.hoa"
            subprocess.run([program, "generate", "random", *options, "-o", path], check=True)
    return [folder / kind for kind in GENERATED]


def run_spot(paths: list[Path]) -> int:
    """The states of the first result."""
    states = []
    for automaton in spot.automata(*map(str, paths)):
        result = spot.postprocess(automaton, "parity", "deterministic", "high")
        result.to_str()
        states.append(result.num_states())
    return int(states[0])


def spot_sizes(suite: Path, paths: list[Path], seconds: float) -> dict[Path, int]:
    if (suite / "spot.tsv").exists():
        rows = [line.split("\t") for line in (suite / "spot.tsv").read_text().splitlines()[1:]]
        return {suite / name: int(states) for name, states, *_ in rows if states.isdigit()}
    results = {path: isolated(seconds, run_spot, [path]) for path in paths}
    return {path: result for path, result in results.items() if result}


def our_sizes(command: list[str], paths: list[Path], seconds: float) -> dict[Path, int]:
    done = subprocess.run([*command, f"--timeout={seconds}", "--stats=%s %r %F", *paths], capture_output=True)
    if done.returncode not in (0, LIMIT_HIT):
        sys.exit(f"omegadet ended with status {done.returncode}\n{done.stderr.decode()}")
    # A file's first automaton counts. A result whose reduction the limit has cut short does not.
    lines = (line.split(" ", 2) for line in reversed(done.stdout.decode().splitlines()))
    return {Path(name): int(states) for states, spent, name in lines if float(spent) < seconds}


def times(command: list[str], path: Path, seconds: float) -> Times | None:
    return side_by_side(
        lambda repeats: command_seconds([*command, *[str(path)] * repeats]),
        lambda repeats: spot_seconds(seconds, run_spot, [path] * repeats),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("suites", nargs="*", type=Path, help="folders of HOA files; generated if none")
    parser.add_argument("--program", required=True)
    parser.add_argument("--effort", choices=["low", "medium", "high"], default="medium")
    parser.add_argument("--timeout", type=float, default=10, help="seconds per file")
    parser.add_argument("--sizes-only", action="store_true", help="skip the timing")
    parser.add_argument("--out", type=Path, default=Path("target/comparison"), help="for table and plot")
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    command = [options.program, "determinize", "--threads=1", f"--{options.effort}"]
    table = [
        "| suite | files | solved | by Spot | states | larger | speed-up | slow files |",
        "|---" * 8 + "|",
    ]
    print(*table, sep="\n")
    points: dict[str, list[tuple[int, int]]] = {}
    for suite in options.suites or generate(options.program, options.out / "suites"):
        paths = sorted(suite.glob("*.hoa"))
        if not paths:
            parser.error(f"{suite} holds no .hoa file")
        theirs, ours = spot_sizes(suite, paths, options.timeout), our_sizes(command, paths, options.timeout)
        both = [path for path in paths if path in theirs and path in ours]
        sizes = points[suite.name] = [(theirs[path], ours[path]) for path in both]
        ratio = statistics.geometric_mean(y / x for x, y in sizes) if both else math.nan
        timed = [] if options.sizes_only else [times(command, path, options.timeout) for path in both]
        larger = sum(y > x for x, y in sizes)
        cells = [suite.name, len(paths), len(ours), len(theirs), f"{ratio:.3f}", larger, *speedups(timed)]
        table.append("| " + " | ".join(map(str, cells)) + " |")
        print(table[-1], flush=True)
    (options.out / "table.md").write_text("\n".join(table) + "\n")
    (options.out / "sizes.svg").write_text(scatter(points))


if __name__ == "__main__":
    main()
