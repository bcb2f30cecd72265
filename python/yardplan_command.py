"""Starts the `yardplan` command. It stands outside the package so that it need not wait for pandas to load."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the command would inherit that.
    os.execv(Path(__file__).with_name("yardplan") / "yardplan", ["yardplan", *sys.argv[1:]])
