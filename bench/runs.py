"""Runs yardplan as a user does, and measures the whole process."""

import argparse
import json
import os
import platform
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

STORED = Path(__file__).resolve().parent / "scenarios"
LOADS = [1.0, 1.05, 1.1, 1.15]


@dataclass(frozen=True)
class Solved:
    status: str
    objective: float | None
    bound: float | None
    seconds: float
    megabytes: float
    summary: dict[str, Any] = field(repr=False)

    @property
    def proven(self) -> bool:
        return self.status in ("optimal", "infeasible")


@dataclass(frozen=True)
class Yardplan:
    binary: Path
    scratch: Path

    def generate(self, problem: str, *options: object) -> Path:
        words = [str(option) for option in options]
        folder = self.scratch / "_".join([problem, *words])
        if not folder.exists():
            subprocess.run([self.binary, "generate", problem, *words, "-o", folder], check=True, capture_output=True)
        return folder

    def sweep(self, count: int, *options: object) -> list[Path]:
        """Seeds from 0, the loads in turn, and every other four with blocks."""
        return [
            self.generate(
                "formation", "--seed", seed, "--load", LOADS[seed % 4], *["--blocks"][: seed // 4 % 2], *options
            )
            for seed in range(count)
        ]

    def solve(self, scenario: Path, limit: float, *options: str) -> Solved:
        return self.plan("solve", scenario, "--time-limit", f"{limit}s", *options)

    def plan(self, *words: object, output: str = "plan") -> Solved:
        """From starting the process to its end, with the plan checked and written."""
        command = [str(self.binary), *map(str, words), "-o", str(self.scratch / output), "--json"]
        began = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            assert process.stdout is not None
            printed = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - began
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            raise subprocess.CalledProcessError(process.returncode, command)
        summary = json.loads(printed)
        megabytes = usage.ru_maxrss * 1024 / 1e6
        return Solved(summary["status"], summary["objective"], summary["bound"], seconds, megabytes, summary)

    def solve_repeatedly(self, scenario: Path, limit: float, repeats: int, *options: str) -> Solved:
        """The median time and the highest memory."""
        runs = [self.solve(scenario, limit, *options) for _ in range(repeats)]
        seconds = statistics.median(run.seconds for run in runs)
        return replace(runs[0], seconds=seconds, megabytes=max(run.megabytes for run in runs))


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return f"{names[0] if names else platform.machine()}, {os.cpu_count()} cores"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, each row as soon as it is there."""
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(str(cell) for cell in row)} |", flush=True)


def run_parts(description: str | None, parts: Sequence[Callable[[Yardplan, float], None]], baseline: str) -> None:
    """A benchmark's command line. Each part gets the binary and the baseline's time limit."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", choices=by_name, action="append", help="run this part alone; may be repeated")
    parser.add_argument("--binary", type=Path, default=STORED.parents[1] / "build" / "yardplan")
    parser.add_argument("--baseline-limit", type=float, default=300, help=f"seconds for {baseline} (default 300)")
    arguments = parser.parse_args()
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.only or by_name:
            by_name[name](Yardplan(arguments.binary.resolve(), Path(scratch)), arguments.baseline_limit)
