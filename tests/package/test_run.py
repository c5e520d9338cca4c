"""./run on a system that lacks packages, with stand-ins for apt, CMake and the program."""

import os
import shutil

from tests.support import SOURCE, Desk

STAND_INS = {
    "dpkg-query": 'shift 3; for one; do grep -qxF "$one" missing || echo "$one installed"; done',
    "apt-cache": "echo Filename: pool",
    "apt-get": 'case "$*" in *install*) exit 100 ;; esac',
    "sudo": 'exec "$@"',
    "cmake": "echo 'Left out of this build: grading' >build/left-out.txt",
}


class Run(Desk):
    def run_without(self, *missing, code):
        self.write("missing", "\n".join(missing) + "\n")
        shutil.copy(SOURCE / "run", self.desk)
        shutil.copytree(SOURCE / "cmake", self.desk / "cmake")
        for name, script in STAND_INS.items():
            self.write(f"bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)
        self.write("build/optcheck", '#!/bin/sh\necho "ran $1"\n').chmod(0o755)
        return self.shell("./run", code=code, env={"PATH": f"bin:{os.environ['PATH']}"})

    def test_the_claims_are_checked_without_the_optional_packages(self):
        done = self.run_without("libtomlplusplus-dev", "libjs-katex", "libjs-chart.js", code=0)
        self.assertEqual(done.stdout, "ran check\n")
        self.assertIn("Left out of this build: grading", done.stderr)

    def test_a_needed_package_that_cannot_be_installed_is_named(self):
        done = self.run_without("libmpfr-dev", code=2)
        self.assertEqual(done.stdout, "")
        self.assertIn("libmpfr-dev", done.stderr)
