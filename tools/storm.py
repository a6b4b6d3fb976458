"""Has the real Storm check models with the recipe of the manual, and with its own translation.

tools/python tools/storm.py target/release/omegadet
"""

import argparse
import math
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import stormpy

TOOLS = Path(__file__).resolve().parent
QUERIES = [("chain.pm", "P"), ("decisions.nm", "Pmax"), ("decisions.nm", "Pmin")]
# Storm's solvers stop at a precision of 1e-6.
TOLERANCE = 1e-5


def recipe() -> str:
    """The script that the manual gives for Storm."""
    section = (TOOLS.parent / "docs/recipes.md").read_text().split("\n## Storm\n")[1]
    return section.split("```sh\n")[1].split("```")[0]


def probability(model: Any, query: Any, translator: Path | None) -> float:
    environment = stormpy.Environment()
    if translator:
        environment.modelchecker().ltl2da_tool = str(translator)
    result = stormpy.model_checking(model, query, environment=environment)
    return float(result.get_value(model.initial_states[0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    # The recipe must need no other program.
    os.environ["PATH"] = str(parser.parse_args().program.resolve().parent)
    formulas = (TOOLS / "models/formulas.txt").read_text().splitlines()
    passed = failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        # Storm leaves the automaton in the current folder.
        os.chdir(scratch)
        translator, called = Path(scratch, "ltl2da-storm"), Path(scratch, "called")
        translator.write_text(recipe().replace("\n", f"\n: > '{called}'\n", 1))
        translator.chmod(0o755)
        for file, operator in QUERIES:
            program = stormpy.parse_prism_program(str(TOOLS / "models" / file))
            model = stormpy.build_model(program)
            for formula in formulas:
                text = f"{operator}=? [ {formula} ]"
                query = stormpy.parse_properties(text, program)[0]
                expected = probability(model, query, None)
                called.unlink(missing_ok=True)
                found = probability(model, query, translator)
                if called.exists() and math.isclose(found, expected, abs_tol=TOLERANCE):
                    passed += 1
                else:
                    failed += 1
                    print(f"{file}: {text}: {found}, not {expected}; recipe called: {called.exists()}")
    print(f"storm: {passed} passed, {failed} failed")
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
