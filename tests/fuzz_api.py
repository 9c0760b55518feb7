"""Schemathesis on every route, against the demo. It takes minutes, so only `make fuzz` runs it."""

import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.first_run
def test_no_request_crashes_the_server(install):
    install.environment["LEAKPATH_API_REQUESTS_PER_MINUTE"] = "0"
    install.serve("demo")
    install.environment["LEAKPATH_DATA_DIR"] += "/demo"
    install.make_token()
    # Ids that exist, or nearly every request would end at a 404.
    (install.folder / "schemathesis.toml").write_text('[parameters]\n"path.id" = 3\n"path.key" = "dhsv-ftc"\n')
    command = [
        Path(sys.executable).with_name("st"),
        "run",
        f"{install.url}/api/v1/schema/",
        "--checks",
        "not_a_server_error",
    ]
    command += [
        "--header",
        f"Authorization: Bearer {install.token}",
        "--max-examples",
        "40",
        "--suppress-health-check",
        "all",
        "--seed",
        "1",
    ]
    # A made-up webhook or feed would be called, and the run would end its own access. One pattern holds them all,
    # because several exclusions apply only together.
    command += [
        "--exclude-path-regex",
        "webhooks|feeds|/(tokens|users)/.",
        "--phases",
        "coverage,fuzzing",
        "--continue-on-failure",
    ]
    done = subprocess.run(command, cwd=install.folder, capture_output=True, text=True)
    print(done.stdout[-20_000:])
    assert done.returncode == 0, (install.folder / "demo.log").read_text()[-5000:]
