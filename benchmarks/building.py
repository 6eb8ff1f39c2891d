"""The CPU time of building the wheel, beside that of another commit."""

import argparse
import resource
import subprocess
import sys
import tempfile


def cpu_seconds(commit: str) -> float:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    with tempfile.TemporaryDirectory() as folder:
        tree = subprocess.check_output(["git", "archive", commit])
        subprocess.run(["tar", "x", "-C", folder], input=tree, check=True)
        before = used()
        command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", folder]
        subprocess.run(command, check=True, capture_output=True)
        return used() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    other = parser.parse_args().commit
    theirs, ours = cpu_seconds(other), cpu_seconds("HEAD")
    print(f"{other}: {theirs:.0f} s; HEAD: {ours:.0f} s, or {ours / theirs:.2f} of that")


if __name__ == "__main__":
    main()
