"""Studies on executors, against a run in one process."""

import multiprocessing
import os
import signal
import tempfile
import threading
import time
import unittest
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import yardplan
from distributed import Client, LocalCluster
from pandas.testing import assert_frame_equal

VARY = {"traffic": [0.8, 0.9, 1, 1.1], "tracks": [29, 30, "many"], "traffic_seed": range(10)}


def rows_of(study):
    return study.results.drop(columns="seconds")


class Executors(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scenario = yardplan.generate("formation", days=10, seed=1)
        cls.alone = rows_of(yardplan.study(cls.scenario, VARY, threads=1))

    def test_rows_are_those_of_solve(self):
        self.assertEqual(self.alone.status.value_counts()["error"], 40)
        for row in self.alone[self.alone.status == "optimal"].iloc[::9].itertuples():
            result = yardplan.solve(self.scenario.with_settings(**{name: getattr(row, name) for name in VARY}))
            self.assertEqual(
                (result.objective, result.bound, result.summary["cars"]), (row.objective, row.bound, row.cars)
            )

    def test_processes(self):
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            assert_frame_equal(rows_of(yardplan.study(self.scenario, VARY, executor=pool)), self.alone)
            for question in ({"find": "fewest-tracks"}, {"late": "30min", "samples": 3}):
                there = yardplan.study(self.scenario, executor=pool, **question)
                self.assertEqual(there.answer, yardplan.study(self.scenario, **question).answer)

    def test_a_variant_that_the_executor_loses_is_done_in_the_next_run(self):
        class Losing(ThreadPoolExecutor):
            submitted = 0

            def submit(self, *call):
                self.submitted += 1
                return super().submit(*((int, "lost") if self.submitted == 2 else call))

        with tempfile.TemporaryDirectory() as folder, Losing(2) as pool:
            runs = [yardplan.study(self.scenario, {"tracks": [30, 31, 32]}, executor=pool, folder=folder) for _ in "12"]
        self.assertEqual([list(run.results.status) for run in runs], [["optimal", "error", "optimal"], ["optimal"] * 3])
        self.assertEqual(pool.submitted, 4)

    def test_a_search_on_a_broken_executor_gives_no_answer_and_goes_on_later(self):
        class Breaking(ThreadPoolExecutor):
            left = 0

            def submit(self, *call):
                self.left -= 1
                if self.left < 0:
                    raise BrokenExecutor
                return super().submit(*call)

        with tempfile.TemporaryDirectory() as folder, Breaking(2) as pool:
            for pool.left in (0, 2):
                broken = yardplan.study(self.scenario, find="fewest-tracks", executor=pool, folder=folder)
                self.assertEqual([line.split()[0] for line in broken.answer], ["Variants:", "The"])
                self.assertIn("Run it again", broken.answer[-1])
            again = yardplan.study(self.scenario, find="fewest-tracks", folder=folder)
        self.assertEqual(again.answer, yardplan.study(self.scenario, find="fewest-tracks").answer)

    def test_dask_with_a_worker_killed_midway(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        cluster = self.enterContext(
            LocalCluster(
                n_workers=2,
                threads_per_worker=1,
                host="127.0.0.1",
                scheduler_port=0,
                dashboard_address=None,
                silence_logs=50,
            )
        )
        client = self.enterContext(Client(cluster))
        victim = next(iter(client.run(os.getpid).values()))
        finished_at_kill = []

        def kill():
            while len(finished := list(folder.glob("*/*.json"))) < 10:
                time.sleep(0.002)
            os.kill(victim, signal.SIGKILL)
            finished_at_kill.append(len(finished))

        threading.Thread(target=kill, daemon=True).start()
        study = yardplan.study(self.scenario, VARY, executor=client.get_executor(), folder=folder)
        self.assertLess(finished_at_kill[0], 80)
        assert_frame_equal(rows_of(study), self.alone)
