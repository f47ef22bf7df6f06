"""Shared libraries, for the scripts that make and test the wheel. It needs patchelf on the path."""

import os
import re
import shutil
import subprocess
from pathlib import Path

C_LIBRARY = re.compile(r"(ld-linux[\w-]*|lib(c|m|mvec|dl|pthread|rt|util))\.so\.\d+")


def output_of(*command: str | Path, **environment: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=os.environ | environment).stdout


def binaries_in(tree: Path) -> list[Path]:
    def is_binary(path: Path) -> bool:
        with path.open("rb") as file:
            return file.read(4) == b"\x7fELF"

    return [path for path in sorted(tree.rglob("*")) if path.is_file() and is_binary(path)]


def needed_by(binary: Path) -> list[str]:
    return output_of("patchelf", "--print-needed", binary).split()


def loaded_by(binary: Path) -> dict[str, Path]:
    """Where the system finds each library that the binary needs, directly or not."""
    paths = re.findall(r"(?m)^\s*(?:\S+ => )?(/\S+) \(", output_of("ldd", binary))
    return {Path(path).name: Path(path) for path in paths}


def give_own_copy(binary: Path, library: Path, copy: Path) -> None:
    """Makes the binary need the copy, under the copy's name, so that it cannot stand in for the system's library."""
    if not copy.exists():
        shutil.copyfile(library, copy)
        output_of("patchelf", "--set-soname", copy.name, copy)
    output_of("patchelf", "--replace-needed", library.name, copy.name, binary)
