"""The built command, run in a scratch folder."""

import csv
import json
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


def rows_of(file):
    with file.open(newline="", encoding="utf-8") as text:
        return list(csv.reader(text))


class CommandTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def yardplan(self, *words, status=0, **options):
        command = [ROOT / "build" / "yardplan", *map(str, words)]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False, **options)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def summary(self, *words, status=0):
        return json.loads(self.yardplan(*words, "--json", status=status).stdout)
