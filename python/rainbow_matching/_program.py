"""The program `rainbow`, which lies inside the package, and the results of its sweeps."""

import io
import os
import signal
import sys
from collections.abc import Iterable
from typing import Any, NoReturn

from ._core import Error
from ._messages import warn
from ._options import Path

PROGRAM = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", "rainbow")

# A hash of digits alone, or a sweep named 2026, is still text.
_TEXT_COLUMNS = "instance task solver method status message sweep cell instance_hash build commit compiler cpu output"


def main() -> NoReturn:
    """Turns this process into the program."""
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(PROGRAM, [PROGRAM, *sys.argv[1:]])


def results(database: Path, *, where: str | Iterable[str] = ()) -> Any:
    """Reads a sweep's results as a pandas frame, with a row for each run and the columns of `rainbow report --csv`.

    Args:
        database: The file that `rainbow sweep --db` wrote.
        where: Conditions that select runs, such as "method=dp,auto" or "b<=12".
    """
    import subprocess

    try:
        import pandas
    except ImportError as error:
        raise ImportError("results() returns a frame, so it needs pandas: pip install pandas") from error

    os.stat(database)  # for Python's own FileNotFoundError
    conditions = [f"--where={condition}" for condition in ([where] if isinstance(where, str) else where)]
    command = [PROGRAM, "report", os.path.abspath(database), "--csv", "-", *conditions]
    report = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    notes = [line.removeprefix("rainbow: ") for line in report.stderr.decode(errors="replace").splitlines()]
    if report.returncode != 0:
        raise Error("\n".join(notes))
    for note in notes:
        if note.startswith("warning: "):
            warn(note.removeprefix("warning: "))
    frame = pandas.read_csv(
        io.BytesIO(report.stdout),
        dtype=dict.fromkeys(_TEXT_COLUMNS.split(), str),
        keep_default_na=False,
        na_values=[""],
        encoding_errors="replace",
        low_memory=False,
    )
    # The CSV guards text that a spreadsheet would take for a formula.
    return frame.replace(r"^'(?=\s*[=+\-@])", "", regex=True)
