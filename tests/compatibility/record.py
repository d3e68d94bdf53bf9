"""Add a release to the compatibility test: python -m tests.compatibility.record COMMIT"""

import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
RELEASES = HERE / "releases"


def git(*arguments):
    return subprocess.check_output(["git", *arguments], cwd=HERE.parent.parent, text=True).strip()


def record(commit):
    target = RELEASES / git("rev-parse", "--short=7", f"{commit}^{{commit}}")
    if target.exists():
        sys.exit(f"{target.name} is recorded already, and a record never changes")
    with tempfile.TemporaryDirectory() as scratch:
        git("archive", "-o", f"{scratch}/release.zip", commit)
        with zipfile.ZipFile(f"{scratch}/release.zip") as archive:
            archive.extractall(scratch)
        command = [sys.executable, HERE / "surface.py", target]
        subprocess.run(command, cwd=scratch, env=os.environ | {"PYTHONPATH": scratch}, check=True)


if __name__ == "__main__":
    record(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
