"""Turns the wheel that pip built into one that holds its libraries and their licenses. Run by scripts/wheel.

The libraries are Debian's, all of which may be copied and patched. auditwheel copies most of those that are linked.
"""

import argparse
import importlib.metadata
import os
import re
import shutil
import sys
import sysconfig
import tempfile
from pathlib import Path

from elf import C_LIBRARY, binaries_in, give_own_copy, needed_by, output_of

LIBRARIES = Path("/usr/lib") / str(sysconfig.get_config_var("MULTIARCH"))
THIRD_PARTY = Path(__file__).resolve().parents[1] / "cmake/third-party.txt"
CXX_RUNTIME = ("libgcc_s.so.1", "libstdc++.so.6")
ROBIN_MAP_HEADER = "nanobind/ext/robin_map/include/tsl/robin_map.h"


def only(folder: Path, pattern: str) -> Path:
    [found] = folder.glob(pattern)
    return found


def unpacked(wheel: Path, folder: Path) -> Path:
    output_of("wheel", "unpack", wheel, "--dest", folder)
    return only(folder, "*")


def add_build(tree: Path, build: Path) -> None:
    """Completes a wheel that has only the Python sources with what scripts/test has built."""
    package, built = tree / "rainbow_matching", build / "python/rainbow_matching"
    for library in built.glob("*.so"):
        shutil.copy(library, package)
    (package / "bin").mkdir()
    output_of("strip", "-o", package / "bin/rainbow", build / "rainbow")
    output_of("patchelf", "--set-rpath", "$ORIGIN", package / "bin/rainbow")
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{sysconfig.get_platform().replace('-', '_')}"
    description = only(tree, "*.dist-info") / "WHEEL"
    text = re.sub(r"(?m)^Tag: .*$", f"Tag: {tag}", description.read_text())
    description.write_text(text.replace("Root-Is-Purelib: true", "Root-Is-Purelib: false"))


def add_csdp(tree: Path) -> None:
    """The program loads CSDP on demand, so auditwheel would not see it. It alone gets OpenBLAS."""
    copy = shutil.copyfile(LIBRARIES / "libsdp.so.0", tree / "rainbow_matching/bin/libsdp.so.0")
    output_of("patchelf", "--replace-needed", "liblapack.so.3", "libopenblas.so.0", copy)
    output_of("patchelf", "--remove-needed", "libblas.so.3", copy)


def add_assumed_libraries(tree: Path) -> None:
    """auditwheel takes it that every system has Expat, zlib and the C++ runtime. A small container does not."""
    folder = only(tree, "*.libs")
    for binary in binaries_in(tree):
        present = {path.name for path in binaries_in(tree)}
        for name in needed_by(binary):
            if name not in present and name not in CXX_RUNTIME and not C_LIBRARY.fullmatch(name):
                give_own_copy(binary, LIBRARIES / name, folder / name.replace(".so", "-rainbow.so"))
                output_of("patchelf", "--add-rpath", f"$ORIGIN/{os.path.relpath(folder, binary.parent)}", binary)
    # A process can have only one C++ runtime, so these keep their names. The program finds them beside itself, and the
    # package loads them only if the system has none.
    program = tree / "rainbow_matching/bin/rainbow"
    for name in CXX_RUNTIME:
        shutil.copyfile(LIBRARIES / name, program.with_name(name))
    search_path = f"$ORIGIN:$ORIGIN/{os.path.relpath(folder, program.parent)}"
    output_of("patchelf", "--set-rpath", search_path, program)


def package_of(copied: Path) -> str:
    """A copy may have a hash or our name in its own."""
    name = re.sub(r"-([0-9a-f]{8}|rainbow)(?=\.)", "", copied.name).replace("librainbow-clp.so", "libClp.so.1")
    return output_of("dpkg-query", "--search", f"*/{LIBRARIES.name}/*{name}").split(":")[0]


def declare_licenses(tree: Path, packages: list[str], licenses: dict[str, str]) -> None:
    def family(package: str) -> str:
        """Without the number of its interface, which differs between releases of Debian."""
        return re.sub(r"[\d.-]+(v5|t64)*$", "", package)

    by_family = {family(package): expression for package, expression in licenses.items()}
    if unknown := [package for package in packages if family(package) not in by_family]:
        sys.exit(f"{THIRD_PARTY} lacks the licenses of {', '.join(unknown)}")
    others = {term for package in packages for term in by_family[family(package)].split(" AND ")} - {"MIT"}
    metadata = only(tree, "*.dist-info") / "METADATA"
    line = "License-Expression: " + " AND ".join(["MIT", *sorted(others)])
    metadata.write_text(re.sub(r"(?m)^License-Expression: .*$", line, metadata.read_text(), count=1))


def add_licenses(tree: Path) -> None:
    listed = [line.split(maxsplit=2) for line in THIRD_PARTY.read_text().splitlines() if not line.startswith("#")]
    copies = [path for path in binaries_in(tree) if path.name.startswith("lib")]
    packages = sorted({*(package for place, package, _ in listed if place == "compiled"), *map(package_of, copies)})
    declare_licenses(tree, packages, {package: expression for _, package, expression in listed})

    folder = only(tree, "*.dist-info") / "licenses" / "bundled"
    shutil.rmtree(folder.with_name("third-party"), ignore_errors=True)  # which has only some of them
    folder.mkdir()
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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("dist", type=Path)
    parser.add_argument("--build", type=Path, help="where the binaries are, if the wheel has none")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        tree = unpacked(options.wheel, scratch / "built")
        if options.build:
            add_build(tree, options.build)
        add_csdp(tree)
        output_of("wheel", "pack", tree, "--dest-dir", scratch)
        # Clp needs two small routines of LAPACK. With the reference one, importing the package starts no threads.
        reference = f"{LIBRARIES}/lapack:{LIBRARIES}/blas"
        command = ["auditwheel", "repair", "--wheel-dir", str(scratch / "repaired"), str(only(scratch, "*.whl"))]
        output_of(*command, LD_LIBRARY_PATH=reference)
        tree = unpacked(only(scratch / "repaired", "*.whl"), scratch / "bundled")
        add_assumed_libraries(tree)
        add_licenses(tree)
        output_of("wheel", "pack", tree, "--dest-dir", scratch / "repaired")
        options.dist.mkdir(exist_ok=True)
        for earlier in options.dist.glob("rainbow_matching-*.whl"):
            earlier.unlink()
        wheel = only(scratch / "repaired", "*.whl")
        print(shutil.move(wheel, options.dist / wheel.name))


if __name__ == "__main__":
    main()
