"""Times `omegadet included` beside `spot.contains` on generated pairs, reading included.

tools/python bench/inclusion.py target/release/omegadet
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import spot
from isolation import isolated
from timing import Times, command_seconds, side_by_side, speedups, spot_seconds

PAIRS = 30
# Pairs on which Spot takes longer are left out for both.
SECONDS = 0.2
SHAPES = {
    "buchi": "12 --density 0.2 --propositions 1",
    "generalized-buchi": "6 --density 0.5 --sets 3",
    "rabin": "6 --density 0.5",
    "streett": "5 --density 0.5",
    "emerson-lei": "6 --density 0.5",
}


def ask_spot(pairs: list[tuple[str, str]]) -> list[bool]:
    return [bool(spot.contains(spot.automaton(right), spot.automaton(left))) for left, right in pairs]


def command(program: str, pairs: list[tuple[str, str]], scratch: Path) -> list[str]:
    files = [scratch / "left", scratch / "right"]
    for side, file in enumerate(files):
        file.write_text("".join(pair[side] for pair in pairs))
    return [program, "included", "--threads=1", *map(str, files)]


def times(program: str, pair: tuple[str, str], scratch: Path) -> Times | None:
    return side_by_side(
        lambda repeats: command_seconds(command(program, [pair] * repeats, scratch)),
        lambda repeats: spot_seconds(10 * SECONDS, ask_spot, [pair] * repeats),
    )


def compare(program: str, title: str, pairs: list[tuple[str, str]], scratch: Path) -> None:
    answers = {pair: answer[0] for pair in pairs if (answer := isolated(SECONDS, ask_spot, [pair]))}
    done = subprocess.run(command(program, list(answers), scratch), capture_output=True, text=True)
    if [line == "included" for line in done.stdout.splitlines()] != list(answers.values()):
        sys.exit(f"{title}: the answers differ")
    means = speedups([times(program, pair, scratch) for pair in answers])
    print(f"| {title} | {len(answers)} | {sum(answers.values())} | {' | '.join(means)} |", flush=True)


def main() -> None:
    program = sys.argv[1]
    print("| pairs | number | included | speed-up | slow pairs |\n|---|---|---|---|---|")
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
