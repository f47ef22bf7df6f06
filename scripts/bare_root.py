"""Fills a folder with this Python and the C library, and with no other library that a wheel could lean on.

What Python itself needs beyond that is there under other names. Run by scripts/test-wheel.
"""

import os
import shutil
import sys
import sysconfig
from pathlib import Path

from elf import C_LIBRARY, give_own_copy, loaded_by, needed_by


def main() -> None:
    root = Path(sys.argv[1])

    def copy_in(path: Path) -> Path:
        (root / path.parent.relative_to("/")).mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(path, root / path.relative_to("/")))

    python, library = Path(os.path.realpath(sys.executable)), Path(sysconfig.get_path("stdlib"))
    unneeded = shutil.ignore_patterns("site-packages", "dist-packages", "test", "__pycache__", "config-*")
    shutil.copytree(library, root / library.relative_to("/"), ignore=unneeded, ignore_dangling_symlinks=True)
    folder = loaded_by(python)["libc.so.6"].parent
    for path in [*folder.iterdir(), *loaded_by(python).values()]:
        if C_LIBRARY.fullmatch(path.name) or path.name.startswith("libpython") and path.parent != folder:
            copy_in(path)
    for binary in (python, *library.glob("lib-dynload/_ctypes.*")):
        copy = copy_in(binary)
        for name in needed_by(binary):
            if not C_LIBRARY.fullmatch(name) and not name.startswith("libpython"):
                give_own_copy(copy, loaded_by(binary)[name], root / folder.relative_to("/") / f"python-{name}")
    for empty in ("proc", "tmp", "dev"):
        (root / empty).mkdir(exist_ok=True)
    (root / "dev/null").touch()


if __name__ == "__main__":
    main()
