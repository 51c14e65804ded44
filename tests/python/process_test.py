"""The package as a guest in a process: finding the library, threads, and Ctrl-C."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import weir
from support import ROOT, market_split
from weir._library import SONAME, library


class Stream:
    """Stands in for standard output, and calls a function at each write."""

    def __init__(self, write):
        self.write = write

    def flush(self):
        pass


class Solves(unittest.TestCase):
    def test_ctrl_c_ends_an_endless_solve(self):
        """The signal comes from a thread, which can send it only if the solve has released the GIL."""
        sender = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            sender.start()
            weir.milp(**market_split())
        sender.join()
        self.assertEqual(threading.active_count(), 1)
        self.assertEqual(weir.milp([1], bounds=(2, 3)).fun, 2)

    def test_exception_of_the_log_ends_an_endless_solve(self):
        with contextlib.redirect_stdout(Stream(lambda text: 1 / 0)), self.assertRaises(ZeroDivisionError):
            weir.milp(**market_split(), options={"disp": True})

    def test_threads_solve_at_once(self):
        def solve(limit):
            return weir.linprog([-1, -1], [[1, 2], [2, 1]], [limit, limit]).fun

        with ThreadPoolExecutor(4) as pool:
            for limit, objective in enumerate(pool.map(solve, range(0, 120, 3))):
                self.assertAlmostEqual(objective, -2 * limit)


class Library(unittest.TestCase):
    def loaded(self, packages, library_folder=None, **variables):
        """What a copy of the package loads, or says, in an empty tree with a link to the library."""
        with tempfile.TemporaryDirectory() as root:
            shutil.copytree(ROOT / "python/weir", Path(root, packages, "weir"))
            if packages == "python":
                shutil.copy(ROOT / "python/pyproject.toml", Path(root, packages))
            if library_folder:
                Path(root, library_folder).mkdir(exist_ok=True)
                Path(root, library_folder, SONAME).symlink_to(Path(library()._name).resolve())
            script = "import weir._library as c; print(c.library()._name)"
            done = subprocess.run([sys.executable, "-B", "-c", script], text=True, capture_output=True, check=False,
                                  env={"PYTHONPATH": str(Path(root, packages)), **variables})
            return (done.stdout + done.stderr).replace(str(Path(root).resolve()), "").strip()

    def test_in_a_checkout(self):
        self.assertEqual(self.loaded("python", "build"), f"/build/{SONAME}")

    def test_in_an_installation(self):
        self.assertEqual(self.loaded("lib/python3/dist-packages", "lib"), f"/lib/{SONAME}")

    def test_variable_comes_first(self):
        self.assertRegex(self.loaded("python", "build", WEIR_LIBRARY="/no/such.so"), "/no/such.so.*set WEIR_LIBRARY")

    def test_version(self):
        self.assertEqual(weir.__version__, library().weir_version().decode())


if __name__ == "__main__":
    unittest.main()
