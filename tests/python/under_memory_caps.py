"""Calls each function in a forked process with ever more address space to spare, and lists those that die."""

import contextlib
import os
import resource
import signal
import sys
from pathlib import Path

import rainbow_matching as rm

proof, scratch = Path(sys.argv[1], "proof"), Path(sys.argv[1], "scratch")
edges = list(rm.generate("two-sided", side=4000, max_weight=9))
best = rm.solve(edges, proof=proof)
budgets = {edge[2]: 1 for edge in edges}
calls = {
    "solve": lambda: rm.solve(edges, color_budget=budgets),
    "prove": lambda: rm.solve(edges, proof=scratch),
    "verify": lambda: rm.verify(edges, best, proof=proof),
    "count": lambda: rm.count(edges, size=1, list=True, time_limit=0.03),
    "kappa": lambda: rm.kappa(edges, time_limit=0.03),
    "bound": lambda: rm.bound(edges, time_limit=0.03),
    "rank": lambda: rm.rank(edges, time_limit=0.03),
    "inspect": lambda: rm.inspect(edges, time_limit=0.03),
    "generate": lambda: rm.generate("uniform", edges=20_000),
}


def survives(call, spare_bytes):
    if os.fork() == 0:
        signal.alarm(30)
        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + spare_bytes, used + spare_bytes))
        with contextlib.suppress(MemoryError, rm.Stopped):
            call()
        os._exit(0)
    return os.wait()[1] == 0


step = float(sys.argv[2]) if len(sys.argv) > 2 else 1.7
caps = [int(65_536 * step**power) for power in range(1000) if step**power < 6000]
deaths = [(name, cap) for name, call in calls.items() for cap in caps if not survives(call, cap)]
sys.exit(f"ended badly: {deaths}" if deaths else 0)
