import json
import socket
import subprocess
import sys

import pytest

from config.cli import main
from tests.cases import WELLS


def test_one_json_object_a_line_and_a_bad_file_stops_no_other(capsys, tmp_path):
    (tmp_path / "bad.json").write_text('{"format": 2}')
    files = [WELLS / "two-barriers.json", tmp_path / "bad.json", tmp_path / "none.json", WELLS / "subsea-intact.json"]
    assert main(["assess", *map(str, files), "--as-of", "2021-07-01", "--step-days", "365", "--json"]) == 1
    output = capsys.readouterr()
    first, second = map(json.loads, output.out.splitlines())
    assert (first["days_to_lower_line"], second["cut_set_count"], len(first["curve"]["at"])) == (2728, 1113, 31)
    assert "bad.json: format: Must be 1" in output.err
    assert "none.json: No such file" in output.err


@pytest.mark.parametrize("flags", [["--as-of", "soon"], ["--step-days", "0"], ["--step-days", "nan"]])
def test_bad_flags(capsys, flags):
    assert main(["assess", str(WELLS / "two-barriers.json"), *flags]) == 1
    assert flags[0][2:].replace("-", "_") in capsys.readouterr().err


def test_text_leads_with_the_answer(capsys):
    main(["assess", str(WELLS / "subsea-dhsv-failed.json"), "--as-of", "2021-11-15"])
    assert "in 658 days." in capsys.readouterr().out.splitlines()[1]


def test_assess_loads_no_django():
    script = "import sys; from config.cli import main; main(sys.argv[1:]); sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script, "assess", WELLS / "two-barriers.json"]).returncode == 0


def test_a_taken_name_or_port_is_a_plain_message(install):
    install.serve()
    assert install.run("create-user", "ADMIN", "--role", "viewer", check=False).stderr.startswith("username: There is")
    assert install.run("serve", "--port", install.port, check=False).stderr.startswith("Cannot listen")


@pytest.mark.parametrize(
    "name",
    ["DATABASE_URL", "LEAKPATH_URL", "LEAKPATH_SMTP_URL", "LEAKPATH_SWEEP_SECONDS", "LEAKPATH_API_REQUESTS_PER_MINUTE"],
)
@pytest.mark.first_run
def test_a_bad_setting_is_named(install, name):
    install.environment[name] = "abc"
    assert install.run("backup", "out.zip", check=False).stderr.startswith(f"{name}: This setting cannot be read")


@pytest.mark.first_run
def test_a_backup_of_no_installation_is_refused(install):
    done = install.run("backup", "out.zip", check=False)
    assert (done.returncode, done.stderr[:27]) == (1, "There is nothing to back up")
    assert not (install.folder / "out.zip").exists()
    assert "no such folder" in install.run("backup", "nowhere/out.zip", check=False).stderr


@pytest.mark.first_run
def test_a_read_only_token_and_a_database_that_only_its_owner_reads(install):
    (install.folder / "data").mkdir(0o755)
    install.token = install.run("create-user", "robot", "--role", "admin", "--token", "--read-only").stdout.split()[-1]
    install.serve()
    assert [install.request(method, "wells/")[0] for method in ("GET", "POST")] == [200, 403]
    assert {path.stat().st_mode & 0o077 for path in (install.folder / "data").iterdir()} == {0}


def test_the_answer_to_head_has_no_body(install):
    with socket.create_connection(("127.0.0.1", install.serve().port)) as connection:
        connection.sendall(b"HEAD /login/ HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n\r\n")
        headers, _, body = connection.makefile("rb").read().partition(b"\r\n\r\n")
    assert (headers.split()[1], body) == (b"200", b"")
