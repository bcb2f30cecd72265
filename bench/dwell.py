"""The dwell figures of docs/benchmarks.md."""

from collections.abc import Sequence

from runs import Solved, Yardplan, duration, print_table

SEEDS = (1, 2, 3)


def hours(run: Solved) -> str:
    return f"{run.objective:.2f}"


def with_gap(run: Solved) -> str:
    return f"{hours(run)} ({run.summary['gap']:.1%})"


def change(before: Solved, after: Solved) -> str:
    return f"{after.summary['objective'] / before.summary['objective'] - 1:+.1%}"


def methods(yardplan: Yardplan) -> None:
    """The default gets a tenth of the time that the matheuristic took."""

    def row(tracks: int, seed: int) -> Sequence[object]:
        scenario = yardplan.generate("dwell", "--tracks", tracks, "--seed", seed)
        greedy = yardplan.solve(scenario, 300, "--method", "greedy")
        report = yardplan.solve(scenario, 300, "--method", "matheuristic")
        ours = yardplan.solve(scenario, report.seconds / 10)
        times = duration(report.seconds), duration(ours.seconds)
        bounds = f"{report.bound:.2f}", f"{ours.bound:.2f}"
        return tracks, seed, hours(greedy), hours(report), times[0], with_gap(ours), times[1], *bounds

    print_table(
        ["tracks", "seed", "greedy", "matheuristic", "time", "default (gap)", "time", "report's bound", "our bound"],
        (row(tracks, seed) for tracks in (58, 50, 42) for seed in SEEDS),
    )


def delays(yardplan: Yardplan) -> None:
    def row(tracks: int, seed: int) -> Sequence[object]:
        scenario = yardplan.generate("dwell", "--tracks", tracks, "--seed", seed)
        on_time = yardplan.solve(scenario, 10)
        delayed = yardplan.solve(scenario, 10, "--set", "max_delay=2h")
        return tracks, seed, with_gap(on_time), with_gap(delayed), change(on_time, delayed)

    print_table(
        ["tracks", "seed", "on time (gap)", "up to 2 h late (gap)", "change"],
        (row(tracks, seed) for tracks in (58, 50, 42) for seed in SEEDS),
    )
