"""Runs clang-tidy on the files that are named, but not on one that has passed before with the same inputs.

Those are the file and every header that it includes, its flags, the configuration and clang-tidy's version. Passes are
remembered in the user's cache folder, so that another clone finds them too.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build-lint"
PASSES = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "yardplan" / "tidy"
TIDY = "clang-tidy-22"


def output_of(command: list[str]) -> str:
    return subprocess.run(command, cwd=BUILD, capture_output=True, text=True, check=True).stdout


@cache
def digest_of(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def key_of(file: Path, command: str, version: str) -> str:
    words = shlex.split(command)
    del words[words.index("-o") : words.index("-o") + 2]
    included = shlex.split(output_of([*words, "-M"]).replace("\\\n", " "))[1:]
    configurations = [folder / ".clang-tidy" for folder in file.parents if (folder / ".clang-tidy").exists()]
    inputs = [f"{path} {digest_of(path)}" for path in [*(BUILD / name for name in included), *configurations]]
    return hashlib.sha256("\n".join([version, *words, *inputs]).replace(str(ROOT), "").encode()).hexdigest()


def passes(file: Path, command: str | None, version: str) -> bool:
    try:
        stamp = PASSES / key_of(file, command, version) if command else None
    except subprocess.CalledProcessError:
        stamp = None  # clang-tidy will say what is wrong.
    if stamp and stamp.exists():
        return True
    done = subprocess.run([TIDY, "--quiet", "-p", BUILD, file], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout or done.stderr, end="", flush=True)
    elif stamp:
        stamp.touch()
    return done.returncode == 0


def main() -> int:
    commands = {
        Path(entry["file"]): entry["command"] for entry in json.loads((BUILD / "compile_commands.json").read_text())
    }
    version = output_of([TIDY, "--version"]).split("Host CPU")[0]
    files = [Path(name).resolve() for name in sys.argv[1:] if name.endswith(".cpp")]
    PASSES.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        failed = list(pool.map(lambda file: passes(file, commands.get(file), version), files)).count(False)
    print(f"clang-tidy: {len(files) - failed} of {len(files)} files are clean")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
