"""Installed outside the checkout, the product serves its page and runs jobs."""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support import jobs
from tests.support import service as services

ROOT = Path(__file__).parents[1]


def pip(python, *arguments):
    offline = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.run([python, "-m", "pip", *arguments, *offline], check=True)


def from_wheel(folder):
    pip(sys.executable, "wheel", ROOT, "--wheel-dir", folder)
    return next(folder.glob("*.whl"))


def from_git(_):
    if not (ROOT / ".git").exists():
        pytest.skip("This copy is not a git checkout.")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_an_installed_copy_runs_a_job(source, tmp_path, monkeypatch):
    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    # The dependencies are borrowed. A path named in a .pth file brings no editable install along.
    [packages] = home.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    pip(home / "bin/python", "install", "--ignore-installed", source(tmp_path))
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setattr(services, "PATAGIUM", (home / "bin/patagium",))
    where = [home / "bin/python", "-c", "import patagium_api; print(patagium_api.__file__)"]
    assert subprocess.check_output(where, text=True).startswith(str(packages))

    with services.running_service(tmp_path / "data") as service, service.client() as http:
        job = jobs.run(http, "state-space", {"membrane": jobs.MEMBRANE})
        assert job["status"] == "succeeded"
        assert http.get(job["links"]["result"], params={"format": "fmu"}).content[:2] == b"PK"
        assert http.get("/").status_code == http.get("/docs").status_code == 200
