"""Runs every method and peer on one scenario, checks each plan, and holds the answers against each other."""

import shutil
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from runs import Solved, Yardplan, measure

PEERS = {"HiGHS": "highs", "CP-SAT": "cp_sat"}
DEFAULT = "default"
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Entry:
    status: str
    objective: float | None
    bound: float
    seconds: float
    """A peer's are those of its solver alone. Ours run from the start of `main` to the checked plan."""
    megabytes: float
    found: list[tuple[float, float]]
    """When a peer found each better plan."""

    @property
    def proven(self) -> bool:
        return self.status in ("optimal", "infeasible")

    def best_after(self, seconds: float) -> float | None:
        return min((objective for when, objective in self.found if when <= seconds), default=None)

    def seconds_to(self, objective: float) -> float | None:
        return min((when for when, value in self.found if value <= objective + TOLERANCE), default=None)


Entries = dict[str, Entry]
"""By method or peer. A method that refuses the scenario has none."""


def entry_of(runs: list[Solved], objective: float | None) -> Entry:
    seconds = statistics.median(run.summary["seconds"] for run in runs)
    found = runs[0].summary.get("found", [])
    return Entry(runs[0].status, objective, runs[0].bound or 0, seconds, runs[0].megabytes, found)


def enter(yardplan: Yardplan, scenario: Path, name: str, limit: float) -> Entry | None:
    plan = yardplan.scratch / "plan"

    def once() -> Solved:
        shutil.rmtree(plan, ignore_errors=True)
        if name in PEERS:
            return measure(
                [sys.executable, "-m", "peers", PEERS[name], scenario, plan, "--limit", limit], yardplan.scratch
            )
        return yardplan.solve(scenario, limit, "--method", name)

    try:
        runs = [once()]
    except subprocess.CalledProcessError as error:
        if name in PEERS or name == DEFAULT or error.returncode != 2:
            raise
        return None
    claimed = runs[0].objective
    checked = None if claimed is None else yardplan.check(scenario, plan)
    if checked is not None and claimed is not None and checked > claimed + TOLERANCE:
        raise SystemExit(f"{scenario.name}: {name} claims {claimed} for a plan of {checked}")
    if runs[0].summary["seconds"] < 0.5:  # Short times are noisy.
        runs += [once() for _ in range(4)]
    return entry_of(runs, checked)


def contest(yardplan: Yardplan, scenario: Path, methods: list[str], our_limit: float) -> Entries:
    entered = {DEFAULT: enter(yardplan, scenario, DEFAULT, our_limit)}
    entered |= {name: enter(yardplan, scenario, name, yardplan.limit) for name in [*methods, *PEERS]}
    entries = {name: entry for name, entry in entered.items() if entry}
    best = min((entry.objective for entry in entries.values() if entry.objective is not None), default=None)
    for name, entry in entries.items():
        if best is not None and (entry.status == "infeasible" or entry.bound > best + TOLERANCE):
            raise SystemExit(f"{scenario.name}: there is a plan of {best}, but {name} gives {entry}")
    return entries
