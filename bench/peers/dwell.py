"""Dwell, in a model that has only plain plans, since a model of all plans is far beyond either solver.

A train is humped with no pause, and its cars of one block stay together. Each pull empties a track that is kept for it
alone, and starts on a grid of the pull time.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from peers.model import Model, Terms, ToPlan, total
from peers.tables import Plan, Scenario, seconds, time_at

DEPARTURES_TRIED = 4
PULLS_PER_BLOCK = 2
LONGEST_WAIT = 12 * 3600
"""For the hump."""
LONGEST_OVERTAKING = 3 * 3600


@dataclass
class Cut:
    train: str
    cars: list[tuple[str, int]] = field(default_factory=list)
    """Each with how long after the train's first it is humped."""
    length: int = 0


@dataclass
class Load:
    """What one pull may take."""

    train: str
    departure: int
    block: str
    slots: range
    cuts: list[tuple[Cut, int]] = field(default_factory=list)
    pulls: list[int] = field(default_factory=list)
    """A variable for each slot."""


class Builder:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.model = Model(
            unit=1 / 60 / len(scenario["cars"]),
            is_exact=False,
            cp_sat_settings='subsolvers: "max_lp" cp_model_presolve: false',
        )
        self.step = scenario.duration("pull_time")
        self.room = min(int(row["length_ft"]) for row in scenario["tracks"])
        self.arrival = {row["train"]: seconds(row["arrival"]) for row in scenario["inbound"]}
        self.hump = {name: self.model.variable(time + LONGEST_WAIT, least=time) for name, time in self.arrival.items()}
        self.loads = [
            Load(
                row["train"],
                time,
                block,
                range(-((scenario.duration("build_window") - time) // self.step), time // self.step),
            )
            for time, row in sorted(
                ((seconds(row["departure"]), row) for row in scenario["outbound"]), key=lambda pair: pair[0]
            )
            for block in row["blocks"].split("|")
            for _ in range(PULLS_PER_BLOCK)
        ]
        self.add_cuts()
        self.loads = [load for load in self.loads if load.cuts]
        self.add_pulls()
        self.add_tracks()

    def add_cuts(self) -> None:
        cuts: dict[tuple[str, str], list[Cut]] = defaultdict(list)
        humping: dict[str, int] = defaultdict(int)
        for row in self.scenario["cars"]:
            train, length = row["inbound"], int(row["length_ft"])
            own = cuts[train, row["block"]]
            if not own or own[-1].length + length > self.room:
                own.append(Cut(train))
            own[-1].cars.append((row["car"], humping[train]))
            own[-1].length += length
            humping[train] += self.scenario.duration("hump_time_per_car")
        for (train, block), own in cuts.items():
            came = self.arrival[train]
            later = [load for load in self.loads if load.block == block and load.slots[-1] * self.step > came]
            for cut in own:
                tried = later[: DEPARTURES_TRIED * PULLS_PER_BLOCK]
                for load in tried:
                    load.cuts.append((cut, self.model.variable(cost=len(cut.cars) * (load.departure - came) // 60)))
                self.model.require(total(load.cuts[-1][1] for load in tried), 1, 1)

        def after(first: str, second: str) -> tuple[Terms, int]:
            gap = max(humping[first], self.scenario.duration("hump_interval"))
            return [(self.hump[first], 1), (self.hump[second], -1)], -gap

        for one, other in combinations(sorted(self.arrival, key=self.arrival.__getitem__), 2):
            orders = [(one, other), (other, one)][: 1 + (self.arrival[other] - self.arrival[one] <= LONGEST_OVERTAKING)]
            variables = [self.model.variable() for _ in orders]
            self.model.require(total(variables), 1, 1)
            for variable, order in zip(variables, orders, strict=True):
                self.model.require_if(variable, *after(*order))

    def add_pulls(self) -> None:
        model = self.model
        in_slot = defaultdict(list)
        for load in self.loads:
            load.pulls = [model.variable() for _ in load.slots]
            model.require(total(load.pulls), most=1)
            model.require([(on, cut.length) for cut, on in load.cuts] + total(load.pulls, -self.room), most=0)
            waits = [(pull, -self.step * number) for number, pull in enumerate(load.pulls)]
            for cut, on in load.cuts:
                model.require([(on, 1), *total(load.pulls, -1)], most=0)
                model.require_if(
                    on, [(self.hump[cut.train], 1), *waits], load.slots[0] * self.step - cut.cars[-1][1] - 1
                )
            for slot, pull in zip(load.slots, load.pulls, strict=True):
                in_slot[slot].append(pull)
        for pulls in in_slot.values():
            model.require(total(pulls), most=int(self.scenario.settings["pull_engines"]))
        for row in self.scenario["outbound"]:
            own = [load for load in self.loads if load.train == row["train"]]
            model.require([(on, cut.length) for load in own for cut, on in load.cuts], most=int(row["max_length_ft"]))
            for one, other in combinations(own, 2):
                for slot in range(len(one.slots)):
                    model.require(total(one.pulls[slot:] + other.pulls[: slot + 1]), most=1)

    def add_tracks(self) -> None:
        """A load has a track from the arrival of its first cut until its departure."""
        holding: dict[int, list[int]] = defaultdict(list)
        times = sorted(set(self.arrival.values()))
        for load in self.loads:
            held = {time: self.model.variable() for time in sorted({self.arrival[cut.train] for cut, _ in load.cuts})}
            for one, other in pairwise(held.values()):
                self.model.require([(one, 1), (other, -1)], most=0)
            for cut, on in load.cuts:
                self.model.require([(on, 1), (held[self.arrival[cut.train]], -1)], most=0)
            for time in times:
                if min(held) <= time < load.departure:
                    holding[time].append(held[max(since for since in held if since <= time)])
        for variables in holding.values():
            self.model.require(total(variables), most=len(self.scenario["tracks"]))

    def to_plan(self, values: list[int]) -> Plan:
        cars: list[list[object]] = [["car", "hump_time", "track", "pull"]]
        pulls: list[list[object]] = [["pull", "start", "engine", "track", "outbound"]]
        free_from = {row["track"]: 0 for row in self.scenario["tracks"]}
        engines: dict[int, int] = defaultdict(int)
        filled = [(load, cuts) for load in self.loads if (cuts := [cut for cut, on in load.cuts if values[on]])]
        for load, cuts in sorted(filled, key=lambda pair: min(self.arrival[cut.train] for cut in pair[1])):
            track = min(free_from, key=free_from.__getitem__)
            free_from[track] = load.departure
            slot = load.slots[[values[pull] for pull in load.pulls].index(1)]
            engines[slot] += 1
            name = f"P{len(pulls)}"
            pulls.append([name, time_at(slot * self.step), engines[slot], track, load.train])
            cars += [
                [car, time_at(values[self.hump[cut.train]] + wait), track, name]
                for cut in cuts
                for car, wait in cut.cars
            ]
        return {"cars": cars, "pulls": pulls}


def build(scenario: Scenario, _solver: str) -> tuple[Model, ToPlan]:
    builder = Builder(scenario)
    return builder.model, builder.to_plan
