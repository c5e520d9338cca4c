"""The package and the autograder in a Debian that has nothing else.

It downloads that Debian, so it runs only as root and with OPTCHECK_FRESH_ROOT=1.
"""

import json
import os
import re
import shutil
import tempfile
import unittest
import zipfile
from pathlib import Path

from tests.support import BUILD, Desk, solution

# Gradescope's defaults: 768 MB, and ten minutes of half a processor.
MOST_KILOBYTES = 768 * 1024
MOST_SECONDS = 300


@unittest.skipUnless(os.environ.get("OPTCHECK_FRESH_ROOT"), "OPTCHECK_FRESH_ROOT is not set")
class FreshRoot(Desk):
    def inside(self, root, script):
        return self.shell(
            "bwrap",
            "--bind",
            root,
            "/",
            "--proc",
            "/proc",
            "--dev",
            "/dev",
            "--cap-add",
            "ALL",
            "--clearenv",
            "--setenv",
            "PATH",
            "/usr/sbin:/usr/bin:/sbin:/bin",
            "--setenv",
            "DEBIAN_FRONTEND",
            "noninteractive",
            "--chdir",
            "/root",
            "bash",
            "-ec",
            script,
        )

    def test_package_and_autograder(self):
        # The release and the source that this machine's own packages come from.
        release = re.search(r"VERSION_CODENAME=(\w+)", Path("/etc/os-release").read_text())[1]
        source = self.shell(
            "apt-get", "indextargets", "--format", "$(REPO_URI)", f"Codename: {release}"
        ).stdout.split()[0]
        # debootstrap cannot work under a name with a space.
        folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, folder)
        first, second = folder / "package", folder / "autograder"
        self.shell("debootstrap", "--variant=minbase", release, first, source)
        self.shell("cp", "-a", "/etc/apt/apt.conf.d", first / "etc/apt")
        self.shell("cp", "-a", first, second)

        self.shell("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "package")
        shutil.copy(next(self.desk.glob("package/*.deb")), first / "root/optcheck.deb")
        for name in ("textbook.cpp", "with_lists.py"):
            (first / "root" / name).write_text(solution(name), encoding="utf-8")
        printed = self.inside(
            first,
            """
            apt-get update && apt-get -y install --no-install-recommends ./optcheck.deb
            optcheck check --html report.html
            optcheck grade prox textbook.cpp with_lists.py""",
        ).stdout
        self.assertIn("0 unexpected, 0 inconclusive", printed)
        self.assertEqual(printed.count("10 of 10"), 2)
        report = (first / "root/report.html").read_text(encoding="utf-8")
        self.assertIn("proved for every k", report)

        self.optcheck("bundle", "prox", "--out", "bundle.zip")
        zipfile.ZipFile(self.desk / "bundle.zip").extractall(second / "autograder/source")
        self.inside(
            second,
            "cd /autograder; cp source/run_autograder .; bash source/setup.sh\n"
            "apt-get -y install time",
        )
        for name in ("textbook.cpp", "with_lists.py"):
            shutil.rmtree(second / "autograder/submission", ignore_errors=True)
            (second / "autograder/submission").mkdir()
            shutil.copy(first / "root" / name, second / "autograder/submission")
            usage = self.inside(second, "/usr/bin/time -f '%e %M' bash /autograder/run_autograder")
            seconds, kilobytes = map(float, usage.stderr.split()[-2:])
            print(f"{name}: {seconds} s of {MOST_SECONDS}, {kilobytes} kB of {MOST_KILOBYTES}")
            results = json.loads((second / "autograder/results/results.json").read_text())
            self.assertEqual(results["score"], 10, results)
