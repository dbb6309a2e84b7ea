"""Puts the pdlp program into the wheel, as its command.

PDLP_BUILT names a folder with a program that is built already, and with its licences. Otherwise
Go builds one: with CUDA on Linux if there is a C compiler, unless PDLP_CUDA is 0.
"""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib import metadata
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parents[1]

# The oldest systems that Go's programs run on. On Linux, one without cgo needs no C library.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}

NO_GO = (
    "Building pdlp from source needs Go, and there is no `go` on PATH. Install Go 1.26 or later "
    "(https://go.dev/dl) and try again, or install one of pdlp's wheels, which need no Go."
)


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]  # hatchling has changed them
    def dependencies(self) -> list[str]:
        if not wants_cuda():
            return []
        return (ROOT / "mk" / "requirements-cuda-header.txt").read_text().split()

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="pdlp-build-")
        if built := os.environ.get("PDLP_BUILT"):
            folder = Path(built).resolve()
            build_data["extra_metadata"][str(folder / "licenses")] = "licenses"
        elif can_build():
            folder = Path(self.scratch.name)
            build(folder)
        elif self.config["needs-go"]:
            sys.exit(NO_GO)
        else:
            self.app.display_warning(f"The package will look for pdlp on PATH. {NO_GO}")
            return
        (program,) = (file for file in folder.iterdir() if file.stem == "pdlp")
        build_data["shared_scripts"][str(program)] = program.name
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag(program)}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def can_build() -> bool:
    return shutil.which("go") is not None and (ROOT / "go.mod").exists()


def wants_cuda() -> bool:
    if "PDLP_BUILT" in os.environ or not can_build():
        return False
    if choice := os.environ.get("PDLP_CUDA"):
        return choice != "0"
    # NVIDIA's header comes in a wheel for these alone.
    has_header = sys.platform == "linux" and os.uname().machine in ("x86_64", "aarch64")
    has_glibc = platform.libc_ver()[0] == "glibc"
    return has_header and has_glibc and shutil.which("gcc") is not None


def build(folder: Path) -> None:
    command = ["go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w"]
    command += ["-o", f"{folder}{os.sep}"]
    # GOOS and GOARCH may be set for other work, and this program has to run here.
    usual = {key: value for key, value in os.environ.items() if key not in ("GOOS", "GOARCH")}
    if wants_cuda():
        with_cuda = [*command, "-tags=cuda", "./cmd/pdlp"]
        if subprocess.call(with_cuda, cwd=ROOT, env={**usual, **cuda_environment(folder)}) == 0:
            return
        if "PDLP_CUDA" in os.environ:
            sys.exit("Go could not build pdlp with CUDA. PDLP_CUDA=0 builds it for the CPU alone.")
        print("Go could not build pdlp with CUDA, so it is for the CPU alone.", file=sys.stderr)
    if subprocess.call([*command, "./cmd/pdlp"], cwd=ROOT, env={**usual, "CGO_ENABLED": "0"}) != 0:
        sys.exit("Go could not build pdlp. It needs Go 1.26 or later, and the Go module proxy.")


def cuda_environment(folder: Path) -> dict[str, str]:
    """What mk/cuda.mk sets. The paths go to the compiler by its own variables, which keeps them
    out of the keys of Go's build cache."""
    package = metadata.distribution("nvidia-cuda-runtime-cu12")
    (folder / "libcuda.so").write_text("/* empty */\n")
    return {
        "CGO_ENABLED": "1",
        "CGO_CFLAGS": "-O2 -g -Wno-deprecated-declarations",
        "CPATH": str(package.locate_file("nvidia/cuda_runtime/include")),
        "LIBRARY_PATH": str(folder),
    }


def platform_tag(program: Path) -> str:
    """Go writes its settings into a program, and the linker the versions of glibc that it needs."""
    content = program.read_bytes()
    settings = dict(re.findall(rb"\nbuild\t(GOOS|GOARCH)=(\w+)", content))
    tag = PLATFORM_TAGS.get((settings[b"GOOS"].decode(), settings[b"GOARCH"].decode()))
    if tag is None:  # a rarer system, on which the program was built
        return re.sub(r"\W", "_", sysconfig.get_platform())
    if glibc := [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", content)]:
        # Above the 17 of the wheel without CUDA, so that pip prefers this one.
        return tag.partition(".")[0].replace("_17_", f"_{max(18, *glibc)}_")
    return tag
