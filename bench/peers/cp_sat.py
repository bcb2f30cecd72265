"""OR-Tools CP-SAT."""

import math
import time

from ortools.sat.python import cp_model

from peers.model import Answer, Model, Terms


class Recorder(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.began = time.perf_counter()
        self.found: list[tuple[float, float]] = []

    def on_solution_callback(self) -> None:
        self.found.append((time.perf_counter() - self.began, self.objective_value))


def solve(model: Model, limit: float, threads: int) -> Answer:
    cp = cp_model.CpModel()
    variables = [cp.new_int_var(least, most, "") for least, most in model.domains]

    def summed(terms: Terms) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum([variables[index] for index, _ in terms], [each for _, each in terms])

    for terms, least, most in model.rows:
        limits = cp_model.INT_MIN if least is None else least, cp_model.INT_MAX if most is None else most
        cp.add_linear_constraint(summed(terms), *limits)
    for condition, terms, most in model.conditional:
        cp.add(summed(terms) <= most).only_enforce_if(variables[condition])
    for intervals in model.apart:
        cp.add_no_overlap(
            cp.new_optional_interval_var(variables[start], variables[size], end, variables[present], "")
            for start, size, end, present in intervals
        )
    cp.minimize(summed([(index, cost) for index, cost in enumerate(model.costs) if cost]))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.merge_text_format(model.cp_sat_settings)
    recorder = Recorder()
    status = solver.solve(cp, recorder)
    seconds = time.perf_counter() - recorder.began
    is_proven = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(seconds, None, -math.inf, is_proven, [])
    values = [solver.value(variable) for variable in variables]
    return Answer(seconds, values, solver.best_objective_bound, is_proven, recorder.found)
