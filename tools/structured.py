"""Seeded inputs with the structure that uniform random automata lack, as HOA text.

The reductions act on chains of components, weak and deterministic parts, dead ends, states that
simulate one another, and unions with many colours. A uniform random automaton is mostly one
component and has none of these.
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


def coloured(rng: random.Random, bits: int) -> str:
    """One or two deterministic states with an edge for each letter, under up to eight priorities."""
    states, sets = rng.randint(1, 2), rng.randint(2, 8)
    acceptance = spot.acc_code.parity(False, rng.random() < 0.5, sets)
    lines = [header(states, bits, f"{sets} {acceptance}")]
    for state in range(states):
        lines.append(f"State: {state}")
        for letter in range(1 << bits):
            label = "&".join(f"{'!' * (letter >> bit & 1)}{bit}" for bit in range(bits))
            lines.append(f"[{label}] {rng.randrange(states)} {{{rng.randrange(sets)}}}")
    return "\n".join([*lines, "--END--\n"])


def ring(rng: random.Random, bits: int) -> str:
    """A long ring with a choice at its start, parallel edges, and a dead end."""
    states = rng.choice([3, 5, 9, 20])
    lines = [header(states + 1, bits, f"2 {condition(rng, 2, 1)}")]
    for state in range(states):
        lines += [f"State: {state}", f"[t] {(state + 1) % states} {{{'0' * (state == 1)}}}"]
        if state == 0:
            lines += [f"[0] 1 {{{rng.randrange(2)}}}", f"[!1] 0 {{{rng.randrange(2)}}}", f"[1] {states}"]
    return "\n".join([*lines, f"State: {states}", "--END--\n"])


def header(states: int, bits: int, acceptance: str) -> str:
    names = " ".join(f'"p{index}"' for index in range(bits))
    return f"HOA: v1 States: {states} Start: 0 AP: {bits} {names} Acceptance: {acceptance} --BODY--"


def combined(rng: random.Random) -> str:
    """The union or the product of two unlike parts. Unions of coloured parts have many parallel edges."""
    bits = rng.choice([2, 3, 5, 5])
    texts = [make(rng, bits) for make in [coloured, rng.choice([coloured, coloured, ring])]]
    # Spot's sum can print marks that it does not declare, if a part has sets that its condition lacks.
    first, second = (spot.cleanup_acceptance(spot.automaton(text)) for text in texts)
    whole = spot.sum(first, second) if rng.random() < 0.75 else spot.product(first, second)
    return str(whole.to_str()) + "\n"


def translated(seed: int) -> Iterator[str]:
    """Random LTL formulas as Spot translates them, with little simplification."""
    for index, formula in enumerate(spot.randltl(["p0", "p1", "p2"], seed=seed, tree_size=(10, 20))):
        automaton = spot.translate(formula, ["buchi", "generalizedbuchi", "generic"][index % 3], "any", "low")
        if 2 <= automaton.num_states() <= 12:
            yield automaton.to_str() + "\n"


def structured(seed: int, count: int) -> list[str]:
    rng = random.Random(seed)
    quarter = count // 4
    made = [combined(rng) if index < quarter // 2 else layered(rng) for index in range(count - quarter)]
    return [*islice(translated(seed), quarter), *made]
