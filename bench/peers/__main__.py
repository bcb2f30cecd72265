"""Solves a generated scenario with a general solver, writes the plan and prints a summary like yardplan's."""

import argparse
import importlib
import json
import math
from pathlib import Path

from peers.model import Answer
from peers.tables import Scenario, write

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("solver", choices=["highs", "cp_sat"])
parser.add_argument("scenario", type=Path)
parser.add_argument("plan", type=Path, help="a new folder")
parser.add_argument("--limit", type=float, default=60, help="seconds")
parser.add_argument("--threads", type=int, default=2)
arguments = parser.parse_args()

scenario = Scenario(arguments.scenario)
model, to_plan = importlib.import_module(f"peers.{scenario.settings['problem']}").build(scenario, arguments.solver)
# Only one is loaded: OR-Tools carries a HiGHS of its own, which clashes with highspy's.
answer: Answer = importlib.import_module(f"peers.{arguments.solver}").solve(model, arguments.limit, arguments.threads)
objective = None
if answer.values is not None:
    write(to_plan(answer.values), arguments.plan)
    objective = model.offset + model.unit * sum(map(math.prod, zip(model.costs, answer.values, strict=True)))
statuses = ("optimal", "infeasible") if answer.is_proven and model.is_exact else ("feasible", "unknown")
summary = {
    "status": statuses[objective is None],
    "objective": objective,
    "bound": max(0, model.offset + model.unit * answer.bound) if model.is_exact else 0,
    "seconds": answer.seconds,
    "found": [(when, model.offset + model.unit * value) for when, value in answer.found],
}
print(json.dumps(summary))
