"""Builds the Python package. Its C module holds the library, from the sources that make lists."""

import re
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


class BuildForEveryPython(build_ext):  # type: ignore[misc]
    """Python 3.15 would put the platform into the module's name, where older ones do not look."""

    def get_ext_filename(self, fullname: str) -> str:
        return fullname.replace(".", "/") + ".abi3.so"


def library_sources() -> list[str]:
    lists = re.compile(r"^lib(?:core|helpers)_la_SOURCES \+?=(.*)", re.MULTILINE)
    return [
        source
        for listing in sorted(Path("src").glob("*/local.am"))
        for line in lists.findall(listing.read_text().replace("\\\n", " "))
        for source in line.split()
    ]


def pkg_config(option: str, *packages: str) -> list[str] | None:
    try:
        found = subprocess.run(["pkg-config", option, *packages], capture_output=True, text=True)
    except FileNotFoundError:
        return None
    return shlex.split(found.stdout) if found.returncode == 0 else None


if sysconfig.get_config_var("Py_GIL_DISABLED"):
    sys.exit("lstrie uses Python's stable ABI, which free-threaded builds do not offer")

version = re.findall(r"AC_INIT\(\[lstrie\], \[(.*?)\]", Path("configure.ac").read_text())[0]
has_isal = pkg_config("--exists", "libisal >= 2.26") is not None
packages = ["htslib", "zlib"] + ["libisal"] * has_isal
files = library_sources() + sorted(map(str, Path("plugins/python/core").iterdir()))

core = Extension(
    "lstrie._core",
    sources=[name for name in files if name.endswith(".c")],
    depends=[name for name in files if name.endswith(".h")]
    + sorted(map(str, Path("include/lstrie").iterdir())),
    include_dirs=["include", "src"],
    define_macros=[("_GNU_SOURCE", "1"), ("PACKAGE_VERSION", f'"{version}"')]
    + [("HAVE_ISAL", "1")] * has_isal,
    extra_compile_args=["-std=c11", "-pthread", "-fvisibility=hidden", "-g0"]
    + (pkg_config("--cflags", *packages) or []),
    extra_link_args=["-pthread"] + ["-Wl,-Bsymbolic"] * (sys.platform != "darwin")
    + (pkg_config("--libs", *packages) or ["-lhts", "-lz"]),
    py_limited_api=True,
)

setup(
    version=version,
    packages=["lstrie"],
    package_dir={"": "plugins/python"},
    package_data={"lstrie": ["py.typed", "*.pyi"]},
    ext_modules=[core],
    cmdclass={"build_ext": BuildForEveryPython},
    options={"build": {"build_base": "build-python"}, "bdist_wheel": {"py_limited_api": "cp310"}},
)
