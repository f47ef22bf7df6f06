"""The interpreter survives whatever a call meets, and keeps its cores."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import PENTAGON, run_script

import rainbow_matching as rm


def test_labels_beyond_ascii_are_read_on_several_threads():
    script = """
        import rainbow_matching as rm
        print(rm.solve([(("é", i), ("ü", i), i) for i in range(60_000)], threads=2).value)
    """
    assert run_script(script) == "60000\n"


@pytest.mark.parametrize("variable", ["OMP_PROC_BIND=true", "OMP_PLACES=threads"])
def test_binding_by_openmp_leaves_the_caller_its_cores(monkeypatch, variable):
    monkeypatch.setenv(*variable.split("="))
    run_script("""
        import os
        cores = os.sched_getaffinity(0)
        import rainbow_matching as rm
        rm.solve(rm.generate("uniform", edges=10_000), time_limit=0)
        assert os.sched_getaffinity(0) == cores
    """)


def test_a_silent_pipe_ends_at_the_time_limit_or_a_signal(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    for call in (rm.solve, rm.kappa):
        with pytest.raises(rm.Stopped):
            call(PENTAGON, **{"budgets" if call is rm.solve else "forbid": pipe}, time_limit=0.05)
    run_script(f"""
        import signal, rainbow_matching as rm
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            rm.solve([(1, 2, 3)], budgets={str(pipe)!r})
        except KeyboardInterrupt:
            pass
    """)


@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="the sanitizer needs terabytes of address space")
def test_every_function_survives_every_cap_on_memory(tmp_path):
    script = Path(__file__).with_name("under_memory_caps.py")
    done = subprocess.run([sys.executable, script, tmp_path], capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
