"""The build refuses every flag that lets the compiler change a floating-point result."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def run(tool, *arguments):
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")
    return subprocess.run([tool, *arguments], capture_output=True, text=True, check=False)


def check_flags(variable, flags):
    script = ROOT / "cmake/float_flags.cmake"
    return run("cmake", f"-D{variable}={flags}", "-DCMAKE_BUILD_TYPE=Release", "-P", script)


@pytest.mark.parametrize(
    ("variable", "flag"),
    [
        ("CMAKE_CXX_FLAGS", "-ffast-math"),
        ("CMAKE_CXX_FLAGS", "-fassociative-math"),
        ("CMAKE_CXX_FLAGS", "-fno-honor-nans"),
        ("CMAKE_CXX_FLAGS_RELEASE", "-Ofast"),
        ("CMAKE_MODULE_LINKER_FLAGS", "-funsafe-math-optimizations"),
        ("CMAKE_EXE_LINKER_FLAGS", "-mdaz-ftz"),
    ],
)
def test_cmake_names_the_unsafe_flag(variable, flag):
    result = check_flags(variable, f"-O2 {flag} -g")
    assert result.returncode != 0
    assert f"{variable} has {flag}" in " ".join(result.stderr.split())


def test_cmake_accepts_safe_flags():
    flags = "-O3 -fno-fast-math -fno-math-errno -fno-associative-math -fsigned-zeros"
    assert check_flags("CMAKE_CXX_FLAGS", flags).returncode == 0


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
@pytest.mark.parametrize("flag", ["-ffast-math", "-ffinite-math-only", "-O2"])
def test_a_build_without_cmake_is_refused_too(compiler, flag):
    source = ROOT / "cpp/src/runtime/float_mode.cpp"
    result = run(compiler, "-std=c++20", "-fsyntax-only", flag, f"-I{ROOT / 'cpp/src'}", source)
    assert ("IEEE arithmetic" in result.stderr) == (flag != "-O2") == (result.returncode != 0)
