"""Holds omegadet to Spot on seeded random automata.

tools/python tools/crosscheck.py target/release/omegadet [--seed N] [--count N]
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import spot

UNION_CLOSED = ["buchi", "co-buchi", "generalized-buchi", "parity", "streett"]
ALL_KINDS = [*UNION_CLOSED, "rabin", "muller", "emerson-lei"]
LIMIT_HIT = 3
# Larger results are skipped, since Spot would take long to check them.
MOST_STATES = 3000
FORMS = [
    "--low",
    "--high",
    "-Pmin-odd -C",
    "-Pmax-even -S",
    "-Pmax-odd",
    "-pmin-even -S",
    "-pmin-odd",
    "-pmax-even -C",
    "-pmax-odd -S -C",
    "--verify",
    "-S -C --to dstar",
]


@dataclass
class Sample:
    text: str
    automaton: Any
    complement: Any


class Checker:
    def __init__(self, program: str, scratch: Path, seed: int) -> None:
        self.program, self.scratch, self.seed = program, scratch, seed
        self.passed = self.failed = 0

    def run(self, *arguments: str, text: str = "", statuses: tuple[int, ...] = (0,)) -> str:
        done = subprocess.run([self.program, *arguments], input=text, capture_output=True, text=True)
        if done.returncode not in statuses:
            sys.exit(f"omegadet {' '.join(arguments)}: status {done.returncode}\n{done.stderr}")
        return done.stdout

    def samples(self, kinds: list[str], shapes: list[str], count: int) -> list[Sample]:
        """At least `count` automata. Each is named by its place, so that its result can be found."""
        found: list[Sample] = []
        each = -(-count // (len(kinds) * len(shapes)))
        for kind in kinds:
            for shape in shapes:
                options = f"{shape} --acceptance {kind} --seed {self.seed} --count {each}".split()
                self.seed += each
                for automaton in self.parse(self.run("generate", "random", *options)):
                    automaton.set_name(str(len(found)))
                    complement = spot.dualize(spot.postprocess(automaton, "generic", "deterministic", "low"))
                    found.append(Sample(automaton.to_str() + "\n", automaton, complement))
        return found

    def parse(self, text: str) -> Iterator[Any]:
        yield from spot.automata(self.file("parsed", text), trust_hoa=False)

    def file(self, name: str, text: str) -> str:
        (self.scratch / name).write_text(text)
        return str(self.scratch / name)

    def tally(self, title: str, verdicts: list[tuple[bool, str]], least: int) -> None:
        faults = [shown for right, shown in verdicts if not right]
        print(f"{title}: {len(verdicts)} checked, {len(faults)} wrong", *faults[:1], sep="\n", flush=True)
        self.passed += len(verdicts) - len(faults)
        self.failed += len(faults)
        if len(verdicts) < least:
            sys.exit(f"{title}: fewer than {least} were checked")

    def transform(self, command: str, samples: list[Sample], least: int) -> None:
        arguments = [*command.split(), "--max-states", str(MOST_STATES)]
        text = self.run(*arguments, text="".join(sample.text for sample in samples), statuses=(0, LIMIT_HIT))
        verdicts = []
        for place, result in enumerate(self.parse(text)):
            # ltl2dstar's format has no names.
            sample = samples[int(result.get_name() or place) if "dstar" not in arguments else place]
            sides = [result, spot.dualize(result)]
            accepted, rejected = reversed(sides) if arguments[0] == "complement" else sides
            right = (
                spot.is_deterministic(result)
                and not sample.automaton.intersects(rejected)
                and not sample.complement.intersects(accepted)
                and ("-C" not in arguments or spot.is_complete(result))
                and (" -p" not in command or spot.is_colored(result))
                and ("safra" in arguments or "dstar" in arguments or result.acc().is_parity()[0])
            )
            verdicts.append((bool(right), sample.text))
        self.tally(command, verdicts, least)

    def answers(self, *arguments: str) -> list[tuple[bool, str]]:
        """For each line, whether it says yes, and its witness."""
        lines = self.run(*arguments, statuses=(0, 1)).splitlines()
        return [(not line.startswith(("not", "rejected")), line.partition(": ")[2]) for line in lines]

    def questions(self, samples: list[Sample]) -> None:
        def holds(sample: Sample, word: str) -> bool:
            return bool(sample.automaton.intersects(spot.parse_word(word).as_automaton()))

        def inside(left: Sample, right: Sample) -> bool:
            return not left.automaton.intersects(right.complement)

        others = samples[1:] + samples[:1]
        a = self.file("a", "".join(sample.text for sample in samples))
        b = self.file("b", "".join(sample.text for sample in others))

        def ask(arguments: list[str], right: Callable[[Sample, Sample, bool, str], bool]) -> None:
            cases = zip(samples, others, self.answers(*arguments), strict=True)
            verdicts = [(right(x, y, yes, word), x.text + y.text) for x, y, (yes, word) in cases]
            self.tally(arguments[0], verdicts, len(samples))

        ask(["empty", a], lambda x, _, yes, word: x.automaton.is_empty() if yes else holds(x, word))
        ask(
            ["included", a, b],
            lambda x, y, yes, word: inside(x, y) if yes else holds(x, word) and not holds(y, word),
        )
        ask(
            ["equivalent", a, b],
            lambda x, y, yes, word: inside(x, y) and inside(y, x) if yes else holds(x, word) != holds(y, word),
        )
        lasso = "p0 & !p1; cycle{!p0 & p1; p0}"
        ask(["accepts", "--word", lasso, a], lambda x, _, yes, __: yes == holds(x, lasso))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=2000, help="automata for each algorithm and question")
    options = parser.parse_args()
    count, plenty = options.count, options.count * 11 // 10
    tiny = ["2 --density 0.8", "3 --density 0.4 -S", "3 --density 0.3 --propositions 1", "4 --density 0.15 -S"]
    larger = ["5 --density 0.2", "9 --density 0.06 --sets 3", "5 -D --sets 6"]
    wide = ["4 --propositions 7 --sets 3", "4 --propositions 12 --sets 3"]
    with tempfile.TemporaryDirectory() as scratch:
        checker = Checker(options.program, Path(scratch), options.seed)
        general = checker.samples(ALL_KINDS, tiny, plenty)
        streett_like = checker.samples(UNION_CLOSED, tiny, plenty)
        varied = checker.samples(ALL_KINDS, larger + wide, count // 5)
        for command in ["determinize", "determinize --algorithm cgs", "complement"]:
            checker.transform(command, general, count)
        for algorithm in ["safra", "piterman"]:
            checker.transform(f"determinize --algorithm {algorithm}", streett_like, count)
        for form in ["--medium", *FORMS[:-1]]:
            checker.transform(f"determinize {form}", varied, len(varied) * 9 // 10)
        checker.transform(f"determinize {FORMS[-1]}", general[::8], len(general[::8]))
        checker.questions(general + varied)
    print(f"crosscheck: {checker.passed} passed, {checker.failed} failed")
    sys.exit(checker.failed > 0)


if __name__ == "__main__":
    main()
