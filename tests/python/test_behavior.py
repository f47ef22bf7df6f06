"""The package among threads, signals, processes and other libraries."""

import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import PENTAGON, random_edges, run_script

import rainbow_matching as rm

# Far from proved within any test.
HARD = "rm.generate('uniform', edges=20000, max_weight=100)"


@pytest.fixture(scope="module")
def hard():
    return eval(HARD)


def test_a_time_limit_gives_a_checked_matching_and_a_bound(hard):
    best = rm.solve(hard, time_limit=0.2)
    assert best.status == "limit" and best.value < best.bound
    assert rm.verify(hard, best)
    assert rm.solve(hard, time_limit=0).bound >= best.value


def test_a_gap_to_an_unproved_matching_is_called_an_upper_bound():
    relaxed = rm.bound(rm.generate("uniform", edges=2000, vertices=400, colors=200, max_weight=100))
    assert relaxed.optimum is None and relaxed.gap is None
    assert relaxed.gap_at_most == pytest.approx(relaxed.value / relaxed.best_matching)


def test_other_threads_run_meanwhile(hard):
    """The solve ends only once this thread has run during it."""

    class Enough(Exception):
        pass

    solving, seen = threading.Event(), threading.Event()

    def watch(progress):
        if progress.value is not None:
            solving.set()
        if seen.is_set():
            raise Enough

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(rm.solve, hard, progress=watch)
        assert solving.wait(120)
        seen.set()
        assert isinstance(future.exception(120), Enough)


def test_progress_comes_on_the_calling_thread_and_ends_with_the_result(hard, capsys):
    reports = []
    best = rm.solve(hard, time_limit=0.5, progress=lambda report: reports.append((report, threading.get_ident())))
    assert {thread for _, thread in reports} == {threading.get_ident()}
    assert reports[-1][0][:2] == (best.value, best.bound)
    assert all(report.value <= best.value <= report.bound for report, _ in reports if report.value is not None)
    rm.solve(PENTAGON, progress=True)
    assert "best 2, bound 2" in capsys.readouterr().err


@pytest.mark.parametrize(
    "call",
    [
        "rm.solve(hard",
        "rm.count(hard",
        "rm.count(rm.generate('latin', order=30), size=6, list=True",
        "rm.kappa(hard",
        "rm.bound(rm.generate('uniform', edges=150), relaxation='lasserre', without=['squeeze']",
    ],
)
def test_ctrl_c_ends_a_call_that_would_go_on(call):
    said = run_script(f"""
        import os, signal, threading, rainbow_matching as rm
        os.setpgid(0, 0)
        hard = {HARD}
        timer = threading.Timer(0.3, os.killpg, (0, signal.SIGINT))
        try:
            {call}, progress=lambda _: timer.ident or timer.start())
        except KeyboardInterrupt as interrupt:
            print(getattr(interrupt, "result", None) is None or interrupt.result.status == "limit")
        print(rm.solve([(1, 2, 3)]).value)
    """)
    assert said == "True\n1\n"


def test_many_threads_get_the_same_answers():
    graphs = [random_edges(seed, most=120, vertices=30, colors=20) for seed in range(60)]

    def answers(edges):
        return rm.solve(edges, threads=2).value, rm.bound(edges[:9], relaxation="theta").optimum

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(answers, graphs)) == list(map(answers, graphs))


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_it_works_under_multiprocessing_after_the_parent_used_threads(method):
    said = run_script(f"""
        import functools, multiprocessing, rainbow_matching as rm
        graphs = [rm.generate("blocks", blocks=3000, b=6, seed=seed, threads=2) for seed in range(4)]
        solve = functools.partial(rm.solve, threads=2)
        here = [solve(graph).value for graph in graphs]
        with multiprocessing.get_context({method!r}).Pool(2) as pool:
            there = pool.map(solve, graphs)
            print([best.value for best in there] == here, {{best.stats["threads"] for best in there}})
            print(round(pool.apply(rm.bound, ({PENTAGON},), {{"relaxation": "theta"}}).value ** 2, 4))
    """)
    assert said == "True {2}\n5.0\n"


def test_a_semidefinite_program_does_not_fork_the_host():
    said = run_script(f"""
        import ctypes, rainbow_matching as rm
        forks = []
        hook = ctypes.CFUNCTYPE(None)(lambda: forks.append(1))
        getattr(ctypes.CDLL("libc.so.6"), "__register_atfork")(hook, None, None, None)
        print(rm.bound({PENTAGON}, relaxation="lasserre", without=["squeeze"]).optimum, forks)
    """)
    assert said == "2 []\n"


def test_the_interpreter_exits_cleanly_during_a_call():
    said = run_script(f"""
        import atexit, threading
        atexit.register(lambda: print(rm.solve(rm.generate("latin", order=7)).value))
        import rainbow_matching as rm
        hard, started = {HARD}, threading.Event()
        def forever(edges):
            while True:
                rm.solve(edges, progress=lambda report: report.value and edges is hard and started.set())
        for edges in (hard, hard[:10], hard[:200]):
            threading.Thread(target=forever, args=(edges,), daemon=True).start()
        started.wait()
    """)
    assert said == "7\n"


@pytest.mark.parametrize("order", ["numpy, ortools.sat.python.cp_model, rainbow_matching", "rainbow_matching, numpy"])
def test_it_works_beside_the_solvers_of_or_tools(order):
    said = run_script(f"""
        import {order}
        import rainbow_matching as rm
        from ortools.linear_solver import pywraplp
        edges = rm.generate("uniform", edges=200, max_weight=50)
        for name, ours in (("CLP", rm.bound(edges).value), ("CP_SAT", rm.solve(edges).value)):
            solver = pywraplp.Solver.CreateSolver(name)
            chosen = {{edge: solver.Var(0, 1, name == "CP_SAT", "") for edge in edges}}
            for label in {{label for edge in edges for label in edge[:3]}}:
                solver.Add(sum(x for edge, x in chosen.items() if label in edge[:3]) <= 1)
            solver.Maximize(sum(edge[3] * x for edge, x in chosen.items()))
            solver.Solve()
            print(abs(solver.Objective().Value() - ours) < 1e-4)
        print(numpy.linalg.eigvalsh(numpy.eye(50)).sum(), rm.bound(edges[:12], relaxation="theta").status)
    """)
    assert said == "True\nTrue\n50.0 optimal\n"


def test_it_imports_none_of_the_libraries_that_it_accepts():
    said = run_script("""
        import sys, rainbow_matching as rm
        rm.solve([(1, "2", 3.5, 4)]).matching
        print(sys.modules.keys() & {"numpy", "pandas", "networkx"})
    """)
    assert said == "set()\n"


@pytest.mark.parametrize("function", [rm.solve, rm.kappa, rm.count, rm.bound, rm.rank, rm.inspect])
def test_results_print_and_pickle(function):
    result = function([(u, v, f"<{color}>") for u, v, color in PENTAGON])
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and repr(copy) == repr(result)
    assert repr(result).startswith("Status:     optimal\n")
    assert "<b>Status:</b>" in result._repr_html_() and "<c" not in result._repr_html_()
    assert "time_limit" in function.__doc__


def test_edges_and_errors_pickle_whole():
    [edge] = pickle.loads(pickle.dumps(rm.solve([(1, 2, 3, -1), (4, 5, 6, 7)]).matching))
    assert (edge, edge.row) == ((4, 5, 6, 7), 1)
    assert isinstance(pickle.loads(pickle.dumps(rm.SolverFailure("no"))), rm.Error)


def test_a_long_matching_prints_its_first_edges():
    lines = repr(rm.solve([(i, -i, i) for i in range(1, 101)])).splitlines()
    assert (len(lines), lines[-1]) == (26, "  ... and 80 more")
