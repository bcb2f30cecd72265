"""Exported models, solved by GLPK and Cbc."""

import re
import shutil
import subprocess

from support import EXAMPLES, CommandTest


class Export(CommandTest):
    def run_solver(self, *command):
        subprocess.run(command, cwd=self.folder, capture_output=True, check=True, timeout=120)
        return (self.folder / "solution").read_text()

    def glpk(self, model):
        text = self.run_solver("glpsol", "--lp" if model.endswith(".lp") else "--freemps", model, "-o", "solution")
        return float(re.search(r"objective = (\S+)", text)[1]) if "OPTIMAL" in text else None

    def cbc(self, model):
        text = self.run_solver("cbc", model, "solve", "solution", "solution")
        return float(re.search(r"objective value (\S+)", text)[1]) if text.startswith("Optimal") else None

    def assert_same_optimum(self, scenario, *options, status=0):
        optimum = self.summary("solve", scenario, *options, status=status)["objective"]
        for model in ("model.lp", "model.mps"):
            self.yardplan("export", scenario, "-o", model, *options)
            for solver in (self.glpk, self.cbc):
                with self.subTest(scenario=scenario, model=model, solver=solver.__name__):
                    self.assertAlmostEqual(solver(model), optimum, places=3)
        return optimum

    def generated(self, problem, *options):
        name = "_".join(map(str, [problem, *options]))
        self.yardplan("generate", problem, *options, "-o", name)
        return name

    def test_formation(self):
        self.assertGreater(self.assert_same_optimum(EXAMPLES / "small"), 0)
        self.assertIn(" next(", (self.folder / "model.lp").read_text())
        shutil.copytree(EXAMPLES / "small", self.folder / "closed")
        (self.folder / "closed" / "closures.csv").write_text("track,from,until\nR1,,2025-01-06T08:00\n")
        self.assert_same_optimum("closed")
        yard = self.generated("formation", "--days", 3, "--tracks", 6, "--load", 1.1, "--blocks", "--seed", 2)
        self.assertGreater(self.assert_same_optimum(yard), 0)

    def test_a_scenario_with_no_plan_gives_a_model_with_no_solution(self):
        shutil.copytree(EXAMPLES / "small", self.folder / "yard")
        (self.folder / "yard" / "pullbacks.csv").write_text("time\n")
        self.assertIsNone(self.assert_same_optimum("yard", status=1))

    def test_dispatch(self):
        day = self.generated("dispatch", "--trains", 3, "--destinations", 2, "--seed", 1)
        for split in ("no", "yes"):
            self.assert_same_optimum(day, "--set", f"split_groups={split}")
        self.assert_same_optimum(day, "--set", "formation_time=3d")

    def test_transshipment(self):
        terminal = self.generated("transshipment", "--trains", 6, "--tracks", 2, "--seed", 1)
        self.assert_same_optimum(terminal, "--set", "revisit_weight=2.5")

    def test_any_id_gives_a_name_of_its_own(self):
        ids = ["a b", "a-b", "a~b", "Södra", "e+1:\\<=", "x" * 300, "x" * 301]
        yard = self.folder / "yard"
        yard.mkdir()
        (yard / "settings.csv").write_text("setting,value\nproblem,transshipment\ntracks,4\n")
        (yard / "trains.csv").write_text("\n".join(["train", *ids]))
        flows = [f"{ids[n]},{ids[(n + 1) % len(ids)]},{n + 1}" for n in range(len(ids))]
        (yard / "containers.csv").write_text("\n".join(["from,to,count", *flows]))
        self.assert_same_optimum(yard)
        self.assertIn("split(a%20b,a~b)", (self.folder / "model.mps").read_text())

    def test_other_files_are_not_overwritten(self):
        (self.folder / "mine.lp").write_text("mine")
        self.assertIn("not overwritten", self.yardplan("export", EXAMPLES / "small", "-o", "mine.lp", status=2).stderr)
        self.assertEqual((self.folder / "mine.lp").read_text(), "mine")
