"""Building the app and installing it away from the checkout.

Nothing is fetched: the build tools are this environment's, and npm reads the cache that setting
the checkout up has filled.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
VENDOR = "fieldapp/static/vendor"
# pip reads this flag the other way round: "false" turns isolation off.
OFFLINE = os.environ | {
    "PIP_NO_BUILD_ISOLATION": "false",
    "PIP_NO_INDEX": "true",
    "PIP_DISABLE_PIP_VERSION_CHECK": "true",
    "npm_config_offline": "true",
}


def run(*words, cwd=None):
    result = subprocess.run(words, cwd=cwd, env=OFFLINE, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def snapshot(tmp_path):
    """The files that git would take, committed or not, in a repository of their own."""
    if not (CHECKOUT / ".git").exists():
        pytest.skip("this is not a git checkout")
    copy = tmp_path / "source"
    listed = run(
        "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=CHECKOUT
    )
    for name in listed.split("\0"):
        if (CHECKOUT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, copy / name)
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    run("git", "init", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run("git", *author, "commit", "--no-gpg-sign", "-m", "Snapshot", cwd=copy)
    return copy


def wheel(source):
    # With the browser files in place, as in an sdist, the build has none to fetch.
    shutil.copytree(CHECKOUT / VENDOR, source / VENDOR)
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", source / "dist", source)
    [built] = (source / "dist").glob("*.whl")
    return built


def git_url(source):
    return f"git+{source.as_uri()}"


def install(requirement, home):
    """Into a new environment, which borrows this one's dependencies. Returns the command."""
    venv.create(home, symlinks=sys.platform != "win32")
    paths = sysconfig.get_paths("venv", {"base": home, "platbase": home})
    Path(paths["purelib"], "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(sys.executable, "-m", "pip", "--python", home, "install", "-I", "--no-deps", requirement)
    python = shutil.which("python", path=paths["scripts"])
    found = run(python, "-c", "import fieldapp; print(fieldapp.__file__)", cwd=home)
    assert Path(found.strip()).is_relative_to(home)
    return shutil.which("fieldapp", path=paths["scripts"])
