"""The package works away from the checkout."""

import re
import shutil
import site as python_site
import subprocess
import sys
from pathlib import Path

import pytest

from tests.processes.installation import Installation, sign_in, web_session
from tests.processes.seed import EXAMPLE
from tests.processes.services import find_program, wait_for
from tests.support import ROOT

pytestmark = [pytest.mark.no_database, pytest.mark.slow]


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def copy_what_docker_copies(target):
    target.mkdir()
    for line in re.findall(r"^COPY (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE):
        for name in line.split()[:-1]:
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, target / name, ignore=lambda *_: ["__pycache__"])
            else:
                shutil.copy(ROOT / name, target)
    return target


def new_environment(folder):
    run(sys.executable, "-m", "venv", folder)
    return folder / "bin"


def check_serves_the_examples(programs, home):
    with Installation(home, programs) as site:
        found = site.run("-c", "import surveys; print(surveys.__file__)", program="python")
        assert Path(found.strip()).is_relative_to(programs.parent)
        server, web = site.serve("--examples"), web_session()
        assert (
            EXAMPLE in sign_in(web, site.url, "admin", server.printed(r"Password: (\S+)")[1]).text
        )
        for page in ("", "entry/"):
            html = web.get(f"{site.url}/seasons/{EXAMPLE}/{page}").text
            links = re.findall(r'(?:src|href)="(/static/[^"]+|[^"]+\.svg[^"]*)"', html)
            assert links
            assert [link for link in links if not web.get(site.url + link).ok] == []
        for path in ("entry-worker.js", "manual/", "manual/figures/", "manual/season.png"):
            assert web.get(f"{site.url}/{path}").ok, path

        runs = f"{site.url}/api/v1/seasons/{EXAMPLE}/runs/"
        token = {"X-CSRFToken": web.cookies["csrftoken"]}
        job = web.post(runs, json={"method": "petersen"}, headers=token).json()
        wait_for(lambda: web.get(f"{runs}{job['id']}/").json()["estimate"], "the child worker")


def test_a_wheel_serves_the_examples(tmp_path):
    source = copy_what_docker_copies(tmp_path / "source")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=source)
    shutil.rmtree(source)
    programs = new_environment(tmp_path / "venv")
    run(programs / "pip", "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"))
    # The dependencies are borrowed. The test below installs them afresh.
    (packages,) = programs.parent.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(python_site.getsitepackages()[0])
    check_serves_the_examples(programs, tmp_path / "home")


def test_a_pip_install_from_a_git_address_serves_the_examples(tmp_path):
    find_program("git")
    if not (ROOT / ".git").exists():
        pytest.skip("This is not a git checkout")
    programs = new_environment(tmp_path / "venv")
    pins = ["--constraint", ROOT / "requirements.lock"]
    run(programs / "pip", "install", "--no-compile", *pins, f"git+{ROOT.as_uri()}")
    check_serves_the_examples(programs, tmp_path / "home")
    shutil.rmtree(programs.parent)  # it is large


def test_the_readmes_pip_commands_install_the_locked_versions():
    commands = re.findall(r"pip install (.*)", (ROOT / "README.md").read_text())
    assert commands == ["-r requirements.lock", "--no-deps ."]
    assert re.search(r"^pywin32==.*win32", (ROOT / "requirements.lock").read_text(), re.MULTILINE)


@pytest.fixture
def tiny_project(tmp_path):
    """Our Makefile, around a project with nothing to install."""
    find_program("make")
    shutil.copy(ROOT / "Makefile", tmp_path)
    for name in ("pyproject.toml", "requirements.lock"):
        (tmp_path / name).touch()
    return tmp_path


def make_install(project, python=sys.executable):
    command = ["make", "install", f"PYTHON={python}", "PIP=true"]
    return subprocess.run(command, cwd=project, capture_output=True, text=True)


def test_make_recovers_from_a_failed_venv(tiny_project):
    # Debian's Python does this until python3-venv is installed.
    failing = tiny_project / "failing-python"
    failing.write_text(f'#!/bin/sh\n"{sys.executable}" "$@" --without-pip\nexit 1\n')
    failing.chmod(0o755)
    first = make_install(tiny_project, failing)
    assert first.returncode != 0
    assert (tiny_project / ".venv/bin/python").exists()
    assert make_install(tiny_project).returncode == 0
    run(tiny_project / ".venv/bin/python", "-m", "pip", "--version")


def test_make_recovers_when_the_python_of_its_venv_is_removed(tiny_project):
    (tiny_project / ".venv/bin").mkdir(parents=True)
    (tiny_project / ".venv/bin/python").symlink_to(tiny_project / "removed")
    (tiny_project / ".venv/installed").touch()
    assert make_install(tiny_project).returncode == 0
    run(tiny_project / ".venv/bin/python", "-m", "pip", "--version")
    assert "Nothing to be done" in make_install(tiny_project).stdout
