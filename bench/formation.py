#!/usr/bin/env python3
"""The formation figures of docs/benchmarks.md. Run nothing else on the machine meanwhile."""

import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path

from replanning import replanning, rolling
from runs import STORED, Solved, Yardplan, duration, print_table, run_parts
from timetables import timetables

SHORT = ["3-days", "3-days-blocks", "4-days", "5-days", "5-days-heavy", "hard-1", "hard-2"]
REPEATS = 11


def agree(ours: Solved, arc: Solved) -> bool:
    if ours.objective is None:
        return arc.objective is None
    return arc.bound is not None and arc.bound <= ours.objective and (arc.objective or 0) >= ours.objective


def speedup(yardplan: Yardplan, baseline_limit: float) -> None:
    """The default method beside the arc model, on the stored scenarios and the slowest of the sweep."""

    def seconds_to_plan(scenario: Path) -> float:
        run = yardplan.solve(scenario, 10)
        return 0 if run.objective is None else run.seconds

    slowest = max(yardplan.sweep(200), key=seconds_to_plan)
    cases = [(name, STORED / name) for name in SHORT]
    cases.append((f"slowest generated: `{' '.join(slowest.name.split('_')[1:])}`", slowest))
    ratios = []

    def rows() -> Iterator[Sequence[object]]:
        for name, scenario in cases:
            ours = yardplan.solve_repeatedly(scenario, 10, REPEATS)
            arc = yardplan.solve(scenario, baseline_limit, "--method", "arc")
            if not ours.proven or not agree(ours, arc):
                raise SystemExit(f"{name}: the default method gives {ours}, the arc model {arc}")
            arc_seconds = min(arc.seconds, baseline_limit)
            ratios.append(arc_seconds / ours.seconds)
            floor = "" if arc.proven else "over "
            yield (
                name,
                ours.objective,
                duration(ours.seconds),
                floor + duration(arc_seconds),
                f"{floor}{ratios[-1]:,.0f}",
            )

    print_table(["scenario", "optimum", "default", "arc model", "times faster"], rows())
    print(f"\nGeometric mean: {statistics.geometric_mean(ratios):,.0f} times. Least: {min(ratios):,.0f} times.")


def scaling(yardplan: Yardplan, _baseline_limit: float) -> None:
    """From five days to 151, with all cores and with one."""
    cases = [("5-days", STORED / "5-days"), ("151-days", STORED / "151-days")]
    for options in (["--days", "151"], ["--days", "151", "--blocks", "--seed", "1"], ["--tracks", "300"]):
        cases.append((f"generated: `{' '.join(options)}`", yardplan.generate("formation", *options)))
    runs = [yardplan.solve_repeatedly(scenario, 60, REPEATS) for _, scenario in cases]
    alone = [yardplan.solve_repeatedly(scenario, 60, REPEATS, "--threads", "1") for _, scenario in cases]
    print_table(
        ["scenario", "status", "objective", "time", "relative to 5-days", "on one thread", "peak memory"],
        (
            (
                name,
                run.status,
                run.objective,
                duration(run.seconds),
                f"{run.seconds / runs[0].seconds:.1f}",
                duration(single.seconds),
                f"{run.megabytes:.0f} MB",
            )
            for (name, _), run, single in zip(cases, runs, alone, strict=True)
        ),
    )


def reliability(yardplan: Yardplan, _baseline_limit: float) -> None:
    """How generated scenarios at loads 1.0 to 1.15 end within 10 s."""

    def row(name: str, scenarios: list[Path]) -> Sequence[object]:
        runs = [yardplan.solve(scenario, 10) for scenario in scenarios]
        statuses = [run.status for run in runs]
        gaps = [1 - (run.bound or 0) / run.objective if run.objective else 1 for run in runs if not run.proven]
        explained = [run.seconds for run in runs if run.status == "infeasible"]
        return (
            name,
            statuses.count("optimal"),
            statuses.count("infeasible"),
            f"{len(gaps)}, gap at most {max(gaps):.1%}" if gaps else 0,
            duration(statistics.median(run.seconds for run in runs)),
            duration(max(run.seconds for run in runs if run.status != "infeasible")),
            duration(max(explained)) if explained else "",
        )

    cases = [
        ("200 of 5 days", yardplan.sweep(200)),
        ("16 of 151 days", yardplan.sweep(16, "--days", 151)),
        ("16 of 5 days on 100 tracks", yardplan.sweep(16, "--tracks", 100)),
    ]
    print_table(
        [
            "scenarios",
            "optimal",
            "infeasible",
            "not proven",
            "median",
            "slowest plan",
            "slowest infeasible, with repairs",
        ],
        (row(*case) for case in cases),
    )


if __name__ == "__main__":
    run_parts(__doc__, [scaling, reliability, timetables, rolling, replanning, speedup], baseline="the arc model")
