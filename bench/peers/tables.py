"""Scenarios and plans in the plain form that the generators write."""

import csv
from datetime import datetime, timedelta
from pathlib import Path

Rows = list[dict[str, str]]
Plan = dict[str, list[list[object]]]
"""Each table's header and rows."""

EPOCH = datetime(2025, 1, 6)
UNITS = {"s": 1, "min": 60, "h": 3600, "d": 86400}


class Scenario:
    def __init__(self, folder: Path) -> None:
        self.tables = {file.stem: list(csv.DictReader(file.read_text().splitlines())) for file in folder.glob("*.csv")}
        self.settings = {row["setting"]: row["value"] for row in self.tables["settings"]}

    def __getitem__(self, table: str) -> Rows:
        return self.tables[table]

    def duration(self, setting: str) -> int:
        number, unit = self.settings.get(setting, "0 s").split()
        return int(number) * UNITS[unit]


def seconds(time: str) -> int:
    return int((datetime.fromisoformat(time) - EPOCH).total_seconds())


def time_at(second: int) -> str:
    return (EPOCH + timedelta(seconds=second)).isoformat()


def write(plan: Plan, folder: Path) -> None:
    folder.mkdir()
    for name, rows in plan.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
