"""Seeded inputs with the structure that uniform random automata lack, as HOA text.

The reductions act on chains of components, weak and deterministic parts, dead ends and states that
simulate one another. A uniform random automaton is mostly one component and has none of these.
"""

import random
from collections.abc import Iterator
from itertools import islice

import spot


def condition(rng: random.Random, sets: int, depth: int) -> str:
    if depth == 0 or rng.random() < 0.2:
        return f"{rng.choice(['Fin', 'Inf'])}({'!' * (rng.random() < 0.1)}{rng.randrange(sets)})"
    return f"({condition(rng, sets, depth - 1)} {rng.choice('&|')} {condition(rng, sets, depth - 1)})"


def disjoint_labels(rng: random.Random, propositions: int) -> list[str]:
    first, second = rng.sample(range(propositions), 2)
    return rng.choice(
        [["t"], [f"{first}", f"!{first}"], [f"{first}", f"!{first}&{second}", f"!{first}&!{second}"]]
    )


def layered(rng: random.Random) -> str:
    """Two to four blocks of states in a row, each of them weak or not, and deterministic or not."""
    propositions, sets = rng.choice([2, 2, 3, 6, 9, 12]), rng.randint(1, 4)
    # Spot enumerates letters, so it can only check wide automata that are small.
    sizes = [
        rng.randint(1, 3 if propositions <= 3 else 2) for _ in range(rng.randint(2, 3 + (propositions <= 3)))
    ]
    states, start = sum(sizes), 0
    lines = [
        f"HOA: v1 States: {states}",
        *(f"Start: {state}" for state in sorted({0, rng.choice([0, 0, rng.randrange(states)])})),
        f"AP: {propositions} " + " ".join(f'"p{index}"' for index in range(propositions)),
        f"Acceptance: {sets} {condition(rng, sets, rng.randint(0, 3))}",
        "--BODY--",
    ]

    def marks() -> str:
        return " ".join(str(mark) for mark in range(sets) if rng.random() < 0.4)

    for size in sizes:
        end, weak, deterministic, shared = start + size, rng.random() < 0.4, rng.random() < 0.5, marks()
        for state in range(start, end):
            labels = [label for label in disjoint_labels(rng, propositions) if rng.random() < 0.85]
            labels += [] if deterministic else disjoint_labels(rng, propositions)[:1]
            edges = [(label, rng.randrange(start, end)) for label in labels]
            if end < states and (state == start or rng.random() < 0.4):
                edges.append((rng.choice(disjoint_labels(rng, propositions)), rng.randrange(end, states)))
            lines.append(f"State: {state}")
            lines += [f"[{label}] {target} {{{shared if weak else marks()}}}" for label, target in edges]
        start = end
    return "\n".join([*lines, "--END--\n"])


def translated(seed: int) -> Iterator[str]:
    """Random LTL formulas as Spot translates them, with little simplification."""
    for index, formula in enumerate(spot.randltl(["p0", "p1", "p2"], seed=seed, tree_size=(10, 20))):
        automaton = spot.translate(formula, ["buchi", "generalizedbuchi", "generic"][index % 3], "any", "low")
        if 2 <= automaton.num_states() <= 12:
            yield automaton.to_str() + "\n"


def structured(seed: int, count: int) -> list[str]:
    rng = random.Random(seed)
    return [*islice(translated(seed), count // 4), *(layered(rng) for _ in range(count - count // 4))]
