"""Turns the wheel that pip built into one that holds its libraries and their licenses. Run by scripts/wheel.

The libraries are Debian's, all of which may be copied and patched. auditwheel copies the ones that are linked.
"""

import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

LIBRARIES = Path("/usr/lib") / str(sysconfig.get_config_var("MULTIARCH"))
# Wholly or partly compiled into the module or the program, where no copied file shows them.
COMPILED_IN = """libcadical-dev coinor-libclp-dev coinor-libcoinutils-dev liblapack-dev libblas-dev libbz2-dev
    zlib1g-dev libexpat1-dev libutf8proc-dev libxxhash-dev libsqlite3-dev libcli11-dev nlohmann-json3-dev libgomp1
    libquadmath0 libgfortran5 libsdp0"""
ROBIN_MAP_HEADER = "nanobind/ext/robin_map/include/tsl/robin_map.h"


def output_of(*command: str | Path, **environment: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, env=os.environ | environment).stdout


def only(folder: Path, pattern: str) -> Path:
    [found] = folder.glob(pattern)
    return found


def unpacked(wheel: Path, folder: Path) -> Path:
    output_of("wheel", "unpack", wheel, "--dest", folder)
    return only(folder, "*")


def add_csdp(tree: Path) -> None:
    """The program loads CSDP on demand, so auditwheel would not see it. It alone gets OpenBLAS."""
    copy = shutil.copyfile(LIBRARIES / "libsdp.so.0", tree / "rainbow_matching/bin/libsdp.so.0")
    output_of("patchelf", "--replace-needed", "liblapack.so.3", "libopenblas.so.0", copy)
    output_of("patchelf", "--remove-needed", "libblas.so.3", copy)


def package_of(copied: Path) -> str:
    """auditwheel put a hash into the name of the file that it copied."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", copied.name)
    return output_of("dpkg-query", "--search", f"*/{name}").split(":")[0]


def add_licenses(tree: Path) -> None:
    folder = only(tree, "*.dist-info") / "licenses" / "bundled"
    folder.mkdir()
    packages = sorted({*COMPILED_IN.split(), *map(package_of, only(tree, "*.libs").iterdir())})
    for package in packages:
        notice = Path("/usr/share/doc", package, "copyright").read_text()
        (folder / f"{package}.txt").write_text(notice)
        for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", notice):
            if (text := Path("/usr/share/common-licenses", name)).is_file():
                shutil.copyfile(text, folder / name)
    nanobind = importlib.metadata.distribution("nanobind")
    (folder / "nanobind.txt").write_text(nanobind.read_text("licenses/LICENSE") or sys.exit("nanobind has no license"))
    (folder / "robin-map.txt").write_text(Path(str(nanobind.locate_file(ROBIN_MAP_HEADER))).read_text().split("*/")[0])
    columns = "${Package} ${Version}: ${source:Package}=${source:Version}\n"
    (folder / "README.txt").write_text(
        "This wheel holds nanobind, its robin-map, and the Debian packages below, each under the license in its file\n"
        "here. Only their names and search paths were changed. After the colon stands what `apt-get source` takes to\n"
        "fetch the source of one.\n\n" + output_of("dpkg-query", "--show", "--showformat", columns, *packages)
    )


def main() -> None:
    built, dist = map(Path, sys.argv[1:])
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        tree = unpacked(built, scratch / "built")
        add_csdp(tree)
        output_of("wheel", "pack", tree, "--dest-dir", scratch)
        # Clp needs two small routines of LAPACK. With the reference one, importing the package starts no threads.
        reference = f"{LIBRARIES}/lapack:{LIBRARIES}/blas"
        command = ["auditwheel", "repair", "--wheel-dir", str(scratch / "repaired"), str(only(scratch, "*.whl"))]
        output_of(*command, LD_LIBRARY_PATH=reference)
        tree = unpacked(only(scratch / "repaired", "*.whl"), scratch / "bundled")
        add_licenses(tree)
        output_of("wheel", "pack", tree, "--dest-dir", scratch / "repaired")
        dist.mkdir(exist_ok=True)
        for earlier in dist.glob("rainbow_matching-*.whl"):
            earlier.unlink()
        wheel = only(scratch / "repaired", "*.whl")
        print(shutil.move(wheel, dist / wheel.name))


if __name__ == "__main__":
    main()
