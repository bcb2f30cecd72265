"""HiGHS, with no relative gap and otherwise its default settings."""

import time
from itertools import accumulate

import highspy

from peers.model import Answer, Model, Row


def with_big_m(model: Model) -> list[Row]:
    rows = list(model.rows)
    for condition, terms, most in model.conditional:
        excess = sum(max(factor * end for end in model.domains[variable]) for variable, factor in terms) - most
        if excess > 0:
            rows.append(Row([*terms, (condition, excess)], None, most + excess))
    return rows


def solve(model: Model, limit: float, threads: int) -> Answer:
    rows = with_big_m(model)
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(model.costs), len(rows)
    lp.col_cost_ = [float(cost) for cost in model.costs]
    lp.col_lower_, lp.col_upper_ = ([float(domain[end]) for domain in model.domains] for end in (0, 1))
    lp.integrality_ = [highspy.HighsVarType.kInteger] * lp.num_col_
    lp.row_lower_ = [-highspy.kHighsInf if row.least is None else row.least for row in rows]
    lp.row_upper_ = [highspy.kHighsInf if row.most is None else row.most for row in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = [0, *accumulate(len(row.terms) for row in rows)]
    lp.a_matrix_.index_ = [variable for row in rows for variable, _ in row.terms]
    lp.a_matrix_.value_ = [factor for row in rows for _, factor in row.terms]

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, float | str] = {
        "output_flag": False,
        "threads": threads,
        "parallel": "on",
        "mip_rel_gap": 0.0,
        "time_limit": limit,
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(lp)
    found: list[tuple[float, float]] = []
    began = time.perf_counter()
    highs.cbMipImprovingSolution.subscribe(
        lambda event: found.append((time.perf_counter() - began, event.data_out.objective_function_value))
    )
    highs.run()
    seconds = time.perf_counter() - began
    info = highs.getInfo()
    has_values = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = [round(value) for value in highs.getSolution().col_value] if has_values else None
    ends = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible
    return Answer(seconds, values, info.mip_dual_bound, highs.getModelStatus() in ends, found)
