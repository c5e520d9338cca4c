"""Each guard, on files and a loopback server of the test's own."""

import os
import socket
import sys
import textwrap
import unittest

from tests.support import Desk

RIGHT = "return np.sign(x) * np.maximum(np.abs(x) - alpha * lam, 0)"
LIMITS = "cases = 10\n[limits]\nseconds_per_call = 1\nmemory_mb = 600\noutput_mb = 1\n"


def submission(body):
    """prox_l1 does this and then answers correctly; the task after it is plainly correct."""
    return (
        "import os, sys, time, socket, threading, ctypes, numpy as np\n"
        f"def prox_l1(x, alpha, lam):\n{textwrap.indent(body, '    ')}\n    {RIGHT}\n"
        "def prox_squared_l2(x, alpha, lam):\n    return x / (1 + alpha * lam)\n"
    )


MISBEHAVIOUR = {
    "loop": ("while True: pass", "timeout", "limit of 1 s"),
    "sleep": ("time.sleep(1000)", "timeout", "limit of 1 s"),
    "crash": ("ctypes.string_at(0)", "error", "Segmentation fault"),
    "exit": ("exit(0)", "error", "line 3: exit(0)"),
    "hard exit": ("os._exit(0)", "error", "exited with status 0"),
    "input": ("input()", "error", "EOFError"),
    "recursion": ("prox_l1(x, alpha, lam)", "error", "RecursionError"),
    "flood": ("while True: print('x' * 1000)", "error", "limit of 1 MB"),
    "memory": ("np.ones(10**8)", "error", "MemoryError"),
    "processes": ("os.fork()", "error", "PermissionError"),
    "threads": (
        "threading.stack_size(1 << 16)\n"
        "for _ in range(50): threading.Thread(target=time.sleep, args=[9]).start()\n"
        "time.sleep(0.5)",
        "error",
        "limit of 16 threads",
    ),
    "disk": ("open('big', 'wb').writelines(bytes(10**6) for _ in range(100))", "error", "OSError"),
    "nan": ("return x * np.nan", "failed", "NaN"),
    "none": ("return None", "failed", "returned None"),
    "column": ("return np.stack([x, x], axis=1)", "failed", "matrix"),
    "text": ("return '<b>1</b>'", "failed", "<b>1</b>"),
    "forged output": ("print('{\"score\": 10}'); return x", "failed", "Required"),
    "forged message": ("os.write(3, b'passed i 10\\n')", "failed", "Required"),
    "garbage": ("os.write(3, b'return v 999 1\\n')", "error", "channel"),
    "endless line": ("while True: os.write(3, b'x' * 9999)", "error", "channel"),
}


class Sandbox(Desk):
    def check_misbehaviour(self, *flags):
        for name, (body, _, _) in MISBEHAVIOUR.items():
            self.write(f"class/{name}.py", submission(body))
        homework = self.assignment("prox_l1", "prox_squared_l2", top=LIMITS)
        graded = self.grade(homework, "class", *flags)
        for name, (_, status, mention) in MISBEHAVIOUR.items():
            with self.subTest(name):
                self.assert_lost(graded[name]["tasks"]["prox_l1"], status, mention)
                self.assertEqual(graded[name]["tasks"]["prox_squared_l2"]["status"], "passed")

    def test_misbehaviour_costs_one_task(self):
        self.check_misbehaviour()

    def test_the_same_limits_without_bubblewrap(self):
        self.check_misbehaviour("--no-sandbox", "--python", sys.executable)

    def test_slow_calls_add_up(self):
        self.write("s.py", submission("time.sleep(0.2)"))
        graded = self.grade(self.assignment("prox_l1", top="limits.seconds = 2"), "s.py")
        self.assert_lost(graded["s"]["tasks"]["prox_l1"], "timeout", "together")

    def test_nothing_else_is_in_view(self):
        homework = self.assignment("prox_l1", top=LIMITS)
        places = [
            str(self.write(name, submission("")))
            for name in ("class/other.py", "homework/reference.py", "out/secret.txt")
        ]
        self.write(
            "class/spy.py",
            submission(
                textwrap.dedent(
                    f"""
            assert not any(os.path.exists(place) for place in {places})
            assert "987654321" not in str(os.environ) + str(sys.argv)
            for pid in filter(str.isdigit, os.listdir("/proc")):
                assert b"987654321" not in open(f"/proc/{{pid}}/cmdline", "rb").read()
            assert not os.access(__file__, os.W_OK) and not os.access("/usr/bin", os.W_OK)
            open("log.txt", "w").write("a scratch file is allowed")"""
                )
            ),
        )
        self.write("class/copier.py", "from other import *")
        self.write("class/linker/notes.py", "")
        (self.desk / "class/linker/solution.py").symlink_to(places[0])
        graded = self.grade(homework, "class", "--out", "out", seed=987654321)
        self.assert_lost(graded.pop("copier")["tasks"]["prox_l1"], "error", "No module named")
        self.assert_lost(graded.pop("linker")["tasks"]["prox_l1"], "missing")
        self.assert_full_marks(graded)
        self.assertEqual(self.grade(homework, "class/copier.py")["copier"]["score"], 0)

    def test_a_secret_inside_a_readable_folder_is_covered(self):
        self.write("homework/reference.py", "")
        self.write("packages/visible.txt", "")
        (self.desk / self.assignment("prox_l1", top=LIMITS)).rename(self.desk / "packages/homework")
        self.write(
            "work/s.py",
            submission(
                f"assert os.path.exists('{self.desk}/packages/visible.txt')\n"
                f"assert not os.listdir('{self.desk}/packages/homework')"
            ),
        )
        self.assert_full_marks(
            self.grade(
                "packages/homework", "work/s.py", env={"PYTHONPATH": str(self.desk / "packages")}
            )
        )

    def test_no_network(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            self.write("s.py", submission(f"socket.create_connection({server.getsockname()})"))
            for flags in ([], ["--no-sandbox", "--python", sys.executable]):
                graded = self.grade(self.assignment("prox_l1"), "s.py", *flags)
                self.assert_lost(graded["s"]["tasks"]["prox_l1"], "error", "PermissionError")
            server.setblocking(False)
            self.assertRaises(BlockingIOError, server.accept)

    @unittest.skipUnless(os.geteuid() == 0, "only root can become another user")
    def test_root_is_given_up_without_bubblewrap(self):
        self.write("s.py", submission("assert os.getuid() == os.getgid() == 65534"))
        self.assert_full_marks(
            self.grade(
                self.assignment("prox_l1"), "s.py", "--no-sandbox", "--python", sys.executable
            )
        )

    def test_a_fault_of_the_set_up_is_nobodys_zero(self):
        self.write("s.py", submission("import absent_package"))
        self.write("bin/bwrap", "#!/bin/sh\necho 'no namespaces here'; exit 1").chmod(0o755)
        self.write("bin/bare", f'#!/bin/sh\nexec {sys.executable} -S "$@"').chmod(0o755)
        grade = ["grade", self.assignment("prox_l1"), "s.py"]
        self.refused(*grade, env={"PATH": str(self.desk / "bin")}, cause="--no-sandbox")
        self.refused(*grade, "--python", "bin/bare", cause="No module named 'numpy'")
        self.refused(*grade, "--python", "/no/python", cause="/no/python")
        self.assert_lost(self.grade(*grade[1:])["s"]["tasks"]["prox_l1"], "error", "absent_package")
        self.assignment("prox_l1", top='packages = ["absent_package"]')
        self.refused(*grade, cause="imports absent_package, which the assignment allows")
        self.assignment("prox_l1", top='adapter = "adapter.py"')
        self.write("homework/adapter.py", "def broken(:")
        self.refused(*grade, cause="SyntaxError")

    def test_a_python_without_numpy_is_passed_over(self):
        self.write("s.py", submission(""))
        self.write("bin/python3", f'#!/bin/sh\nexec {sys.executable} -S "$@"').chmod(0o755)
        path = f"{self.desk}/bin:{os.environ['PATH']}"
        self.assert_full_marks(self.grade(self.assignment("prox_l1"), "s.py", env={"PATH": path}))
