"""CP-SAT, HiGHS, SCIP and RC2, each imported only when asked for. Only the solve call is timed, to a zero gap."""

import threading
import time

from model import Answer, Model


def cp_sat(model: Model, threads: int, seconds: float) -> Answer:
    from ortools.sat.python import cp_model

    program = cp_model.CpModel()
    x = [program.new_bool_var(f"x{i}") for i in range(len(model.weights))]
    for row in model.rows:
        members = [x[i] for i in row.members]
        if row.most == 1:
            (program.add_exactly_one if row.least else program.add_at_most_one)(members)
        elif row.least == 1 and row.most == len(members):
            program.add_bool_or(members)
        else:
            program.add_linear_constraint(cp_model.LinearExpr.sum(members), row.least, row.most)
    (program.maximize if model.maximize else program.minimize)(cp_model.LinearExpr.weighted_sum(x, model.weights))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.max_time_in_seconds = seconds
    start = time.perf_counter()
    status = solver.solve(program)
    elapsed = time.perf_counter() - start
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    chosen = [i for i, variable in enumerate(x) if solver.value(variable)] if found else None
    return Answer(status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), chosen, elapsed, solver.best_objective_bound)


def highs(model: Model, threads: int, seconds: float) -> Answer:
    import highspy

    solver = highspy.Highs()
    for option, value in (("output_flag", False), ("threads", threads), ("time_limit", seconds), ("mip_rel_gap", 0.0)):
        solver.setOptionValue(option, value)
    count = len(model.weights)
    solver.addVars(count, [0.0] * count, [1.0] * count)
    solver.changeColsCost(count, list(range(count)), [-w if model.maximize else w for w in model.weights])
    solver.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kInteger] * count)
    for row in model.rows:
        length = len(row.members)
        upper = row.most if row.most < length or row.most == row.least else highspy.kHighsInf
        solver.addRow(row.least or -highspy.kHighsInf, upper, length, row.members, [1.0] * length)
    start = time.perf_counter()
    solver.run()
    elapsed = time.perf_counter() - start
    solution = solver.getSolution()
    chosen = [i for i, value in enumerate(solution.col_value) if value > 0.5] if solution.value_valid else None
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Answer(True, None, elapsed)
    bound = solver.getInfo().mip_dual_bound * (-1 if model.maximize else 1)
    return Answer(status == highspy.HighsModelStatus.kOptimal, chosen, elapsed, bound)


def scip(model: Model, threads: int, seconds: float) -> Answer:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.setParams({"limits/time": seconds, "limits/gap": 0.0, "lp/threads": threads})
    x = [solver.addVar(vtype="B", obj=weight) for weight in model.weights]
    for row in model.rows:
        total = pyscipopt.quicksum(x[i] for i in row.members)
        solver.addCons(
            total == row.most if row.least == row.most else total >= row.least if row.least else total <= row.most
        )
    if model.maximize:
        solver.setMaximize()
    start = time.perf_counter()
    solver.optimize()
    elapsed = time.perf_counter() - start
    chosen = [i for i, variable in enumerate(x) if solver.getVal(variable) > 0.5] if solver.getNSols() else None
    return Answer(solver.getStatus() in ("optimal", "infeasible"), chosen, elapsed, solver.getDualbound())


def rc2(model: Model, threads: int, seconds: float) -> Answer:
    """Core-guided MaxSAT with the options of its competition entries, for covering models, on one thread."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    if any((row.least, row.most) != (1, len(row.members)) for row in model.rows) or threads != 1:
        raise SystemExit("rc2 takes only covering models, and one thread")
    formula = WCNF()
    formula.extend([[i + 1 for i in row.members] for row in model.rows])
    formula.extend([[-i - 1] for i in range(len(model.weights))], weights=model.weights)
    start = time.perf_counter()
    with RC2(formula, solver="g4", adapt=True, exhaust=True, minz=True) as solver:
        timer = threading.Timer(seconds, solver.interrupt)
        timer.start()
        literals = solver.compute(expect_interrupt=True)
        timer.cancel()
    elapsed = time.perf_counter() - start
    chosen = None if literals is None else [literal - 1 for literal in literals if literal > 0]
    return Answer(chosen is not None, chosen, elapsed)


SOLVERS = {"cp-sat": cp_sat, "highs": highs, "scip": scip, "rc2": rc2}
