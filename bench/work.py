"""Yards with tasks, engines and closures."""

import shutil
import statistics
import sys
from pathlib import Path

from runs import Solved, Yardplan, duration, measure, print_table
from timetables import totals

PEER_LIMIT_FACTOR = 3
REPEATS = 5
WEEKS = [(load, seed) for load in (1, 1.5, 2) for seed in range(4)]


def weeks_of(yardplan: Yardplan, weeks: int, load: float, seed: int) -> Path:
    return yardplan.generate("formation", "--no-mixing", "--days", 7 * weeks, "--load", load, "--seed", seed)


def by_cp_sat(yardplan: Yardplan, scenario: Path, ours: Solved) -> Solved:
    """With its plan checked, and its answer held against ours."""
    plan = yardplan.scratch / "peer"
    shutil.rmtree(plan, ignore_errors=True)
    limit = PEER_LIMIT_FACTOR * yardplan.limit
    peer = measure([sys.executable, "-m", "peers.worked_yard", scenario, plan, "--limit", limit], yardplan.scratch)
    if peer.objective is not None:
        tracks = yardplan.check(scenario, plan)
        if tracks < (ours.bound or 0) or (peer.bound or 0) > (ours.objective or 0):
            raise SystemExit(f"{scenario.name}: CP-SAT gives {peer}, and we give {ours}")
    return peer


def fewest_tracks(yardplan: Yardplan) -> None:
    rows = []
    ratios = []
    for load, seed in WEEKS[:: 4 if yardplan.quick else 1]:
        scenario = weeks_of(yardplan, 1, load, seed)
        ours = yardplan.solve_repeatedly(scenario, 60, REPEATS)
        peer = by_cp_sat(yardplan, scenario, ours)
        theirs = peer.summary["seconds"]
        ratios.append(theirs / ours.seconds)
        over = "" if peer.proven else "over "
        trains = ours.summary["outbound_trains"]
        rows.append(
            (
                load,
                seed,
                trains,
                f"{ours.objective}, {ours.status}",
                duration(ours.seconds),
                over + duration(theirs),
                f"{over}{ratios[-1]:.0f}",
            )
        )
    print_table(["load", "seed", "trains out", "tracks", "default", "CP-SAT", "times faster"], rows)
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.0f} times faster, least {min(ratios):.0f}.")


def growth(yardplan: Yardplan) -> None:
    rows = []
    for load in (1, 2):
        runs = [
            [yardplan.solve_repeatedly(weeks_of(yardplan, weeks, load, seed), 60, REPEATS) for seed in range(4)]
            for weeks in (1, 10)
        ]
        one, ten = (statistics.geometric_mean(run.seconds for run in some) for some in runs)
        proven = sum(run.proven for some in runs for run in some)
        megabytes = max(run.megabytes for run in runs[1])
        rows.append((load, f"{proven} of 8", duration(one), duration(ten), f"{ten / one:.1f}", f"{megabytes:.0f} MB"))
    print_table(["load", "proven", "one week", "ten weeks", "ratio", "peak memory"], rows)


def with_mixing(yardplan: Yardplan) -> None:
    rows = []
    for blocks in ([], ["--blocks"]):
        for name, flag in (("no tasks", "--untimed"), ("tasks", "--tasks")):
            scenarios = [yardplan.generate("formation", flag, *blocks, "--seed", seed) for seed in range(3)]
            rows.append(
                totals(", ".join([name, *["blocks"][: len(blocks)]]), [yardplan.solve(one, 5) for one in scenarios])
            )
    print_table(
        [
            "three scenarios",
            "delay",
            "extra roll-ins",
            "above sorting alone",
            "bound",
            "pull-backs",
            "proven",
            "slowest",
        ],
        rows,
    )
