"""Has CMake build the Python package for pip. python/CMakeLists.txt lays it out."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).absolute().parent


def version() -> str:
    return str(re.findall(r"^ *VERSION (\S+)$", (SOURCE / "CMakeLists.txt").read_text(), re.M)[0])


def configure(folder: Path) -> None:
    # A build folder may outlast the virtual environment, whose Python is a link.
    options = [f"-DPython_EXECUTABLE={os.path.realpath(sys.executable)}"]
    if not (folder / "CMakeCache.txt").exists():
        options += ["--preset=release", "-DPAGEGRIND_TESTS=OFF", "-DPAGEGRIND_WERROR=OFF"]
    # Where pip has not brought pybind11, the system's is used.
    if importlib.util.find_spec("pybind11") is not None:
        options.append(f"-Dpybind11_DIR={importlib.import_module('pybind11').get_cmake_dir()}")
    cmake("-S", SOURCE, "-B", folder, *options)


def cmake(*words: str | Path) -> None:
    if shutil.which("cmake") is None or subprocess.run(["cmake", *words]).returncode != 0:
        packages = (SOURCE / "scripts/packages/build.txt").read_text().splitlines()
        needed = " ".join(line for line in packages if not line.startswith("#"))
        sys.exit(f"CMake could not build pagegrind. On Debian it needs: apt install {needed}")


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        if self.inplace or getattr(self, "editable_mode", False):
            sys.exit("To work on the package, run scripts/test and set PYTHONPATH=build/python.")
        folder = Path(os.environ.get("PAGEGRIND_BUILD_DIR", self.build_temp)).absolute()
        configure(folder)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(len(os.sched_getaffinity(0))))
        cmake("--build", folder, "--target", "pagegrind_python", "--parallel", jobs)

        built = folder / "python/pagegrind"
        package = Path(self.build_lib, "pagegrind")
        module = Path(self.get_ext_filename("pagegrind._core")).name
        shutil.rmtree(package, ignore_errors=True)
        # Without Valgrind, the link to the tool's folder leads nowhere.
        skipped = [link.name for link in (built / "prefix").iterdir() if not link.exists()]
        ignore = shutil.ignore_patterns("__pycache__", "_core.*.so", *skipped)
        shutil.copytree(built, package, ignore=ignore)
        shutil.copy(built / module, package)


setup(
    version=version(),
    packages=[],
    ext_modules=[Extension("pagegrind._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    # The folder build/ is CMake's.
    options={"build": {"build_base": "build-pip"}},
)
