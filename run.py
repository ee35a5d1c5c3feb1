"""Set fieldapp up in .venv, then run it.

python3 run.py               open the app
python3 run.py test [ARGS]   lint, type-check and test (with ARGS: only pytest ARGS)
python3 run.py COMMAND ...   any fieldapp command, such as: python3 run.py demo
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if os.name == "nt" else "python"))
TEST_PROGRAMS = {  # by Debian package
    "nats-server": ("nats-server", "/usr/sbin/nats-server"),
    "chromium": ("chromium", "chromium-browser", "google-chrome"),
}


def step(*command: str) -> None:
    """Run a command in the checkout, and stop with its status if it fails."""
    status = subprocess.call(command, cwd=ROOT)
    if status:
        sys.exit(status)


def install(target: str) -> None:
    """Install once, and again only when the dependencies change: a later start needs no network."""
    recipe = b"".join(
        (ROOT / name).read_bytes()
        for name in ("pyproject.toml", "package-lock.json", "hatch_build.py")
    )
    wanted = f"{ROOT} {hashlib.sha256(recipe).hexdigest()} {target}"
    stamp = VENV / "installed.txt"
    has_assets = (ROOT / "fieldapp" / "static" / "vendor").is_dir()
    if has_assets and stamp.exists() and stamp.read_text("utf-8").startswith(wanted):
        return
    print("Installing fieldapp. This needs a network, once.", file=sys.stderr)
    if not stamp.exists():
        venv.create(VENV, with_pip=True)
    step(PYTHON, "-m", "pip", "install", "--quiet", "--editable", target)
    stamp.write_text(wanted, "utf-8")


def is_installed(*names: str) -> bool:
    return any(map(shutil.which, names))


def get_test_programs() -> None:
    lacking = [package for package, names in TEST_PROGRAMS.items() if not is_installed(*names)]
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if lacking and is_root and Path("/etc/debian_version").exists():
        subprocess.call(["apt-get", "update", "-qq"])
        for package in lacking:  # one by one, so that an unknown package does not stop the other
            subprocess.call(["apt-get", "install", "-y", "-qq", package])
    if not is_installed(*TEST_PROGRAMS["chromium"]):
        step(PYTHON, "-m", "playwright", "install", "chromium")


def test(arguments: list[str]) -> None:
    install(".[test]")
    get_test_programs()
    if arguments:
        step(PYTHON, "-m", "pytest", *arguments)
        return
    step(PYTHON, "-m", "ruff", "check", ".")
    step(PYTHON, "-m", "ruff", "format", "--check", ".")
    step(str(SCRIPTS / "lint-imports"))
    # The spare worker runs while others wait for a browser or a disk. Tests are dealt a few at a
    # time and in order, so the long ones in browser/ come early and no worker ends alone.
    sharing = [f"--numprocesses={(os.cpu_count() or 1) + 1}", "--dist=load", "--maxschedchunk=4"]
    with subprocess.Popen([PYTHON, "-m", "mypy"], cwd=ROOT, stdout=subprocess.PIPE) as types:
        status = subprocess.call([PYTHON, "-m", "pytest", *sharing], cwd=ROOT)
        print(types.communicate()[0].decode(errors="replace"), end="")
    sys.exit(status or types.returncode)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python runs first
        sys.exit("fieldapp needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        test(arguments[1:])
        return
    install(".")
    try:
        sys.exit(subprocess.call([PYTHON, "-m", "fieldapp", *(arguments or ["serve"])]))
    except KeyboardInterrupt:
        sys.exit(0)


if __name__ == "__main__":
    main(sys.argv[1:])
