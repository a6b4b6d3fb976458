"""Times `omegadet included` beside `spot.contains` on generated pairs, reading included.

tools/python bench/inclusion.py target/release/omegadet
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import spot
from isolation import isolated

PAIRS = 50
# Pairs on which Spot takes longer are left out for both.
SECONDS = 0.2
SHAPES = {
    "buchi": "12 --density 0.2 --propositions 1",
    "generalized-buchi": "6 --density 0.5 --sets 3",
    "rabin": "6 --density 0.5",
    "streett": "5 --density 0.5",
    "emerson-lei": "6 --density 0.5",
}


def ask_spot(pair: tuple[str, str]) -> bool:
    return bool(spot.contains(spot.automaton(pair[1]), spot.automaton(pair[0])))


def compare(program: str, title: str, pairs: list[tuple[str, str]], scratch: Path) -> None:
    pairs = [pair for pair in pairs if isolated(SECONDS, ask_spot, pair) is not None]
    files = [scratch / "left", scratch / "right"]
    for side, file in enumerate(files):
        file.write_text("".join(pair[side] for pair in pairs))
    start = time.perf_counter()
    theirs = [ask_spot(pair) for pair in pairs]
    middle = time.perf_counter()
    done = subprocess.run([program, "included", "--threads=1", *files], capture_output=True, text=True)
    end = time.perf_counter()
    if [line == "included" for line in done.stdout.splitlines()] != theirs:
        sys.exit(f"{title}: the answers differ")
    print(f"| {title} | {len(pairs)} | {sum(theirs)} | {(middle - start) / (end - middle):.1f} |", flush=True)


def main() -> None:
    program = sys.argv[1]
    print("| pairs | number | included | speed-up |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for kind, shape in SHAPES.items():
            options = f"{shape} --acceptance {kind} --count {2 * PAIRS} --to hoa-line".split()
            printed = subprocess.check_output([program, "generate", "random", *options], text=True)
            automata = printed.splitlines(keepends=True)
            unrelated = list(zip(automata[::2], automata[1::2], strict=True))
            compare(program, f"{kind}, unrelated", unrelated, Path(scratch))
            inner = [
                (spot.product(*map(spot.automaton, pair)).to_str() + "\n", pair[1]) for pair in unrelated
            ]
            compare(program, f"{kind}, A∩B in B", inner, Path(scratch))


if __name__ == "__main__":
    main()
