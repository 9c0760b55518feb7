"""Runs the commands of docker-compose.yml natively, with no environment but the one that the file gives them."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import psycopg
import pytest
import yaml
from psycopg import sql

from tests.cases import case, failure
from tests.servers import PASSWORD, eventually, need

ROOT = Path(__file__).parents[2]
DATABASE_PASSWORD = "a/b#c@d:e?f%41 $g"


def services(folder, settings):
    (folder / ".env").write_text("".join(f"{name}='{value}'\n" for name, value in settings.items()))
    command = [need("docker-compose"), "--file", ROOT / "docker-compose.yml", "--env-file", folder / ".env", "config"]
    done = subprocess.run(command, env={"PATH": os.environ["PATH"]}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    # What it prints is a Compose file again, in which $ is doubled.
    return yaml.safe_load(done.stdout.replace("$$", "$"))["services"]


@pytest.mark.servers
def test_every_documented_setting_reaches_every_process(tmp_path):
    names = set(re.findall(r"LEAKPATH_[A-Z_]+", (ROOT / "docs" / "reference" / "settings.md").read_text("utf-8")))
    # The image sets the folder, to its volume.
    settings = {name: f"value of {name}" for name in names - {"LEAKPATH_DATA_DIR"}}
    found = services(tmp_path, settings | {"POSTGRES_PASSWORD": "unused"})
    for name in ("web", "worker", "beat"):
        assert {key: found[name]["environment"].get(key) for key in settings} == settings


def set_up_as_the_image_does(postgres, environment):
    user = sql.Identifier(environment["POSTGRES_USER"])
    with psycopg.connect(postgres.url, autocommit=True) as connection:
        connection.execute(sql.SQL("CREATE USER {} PASSWORD {}").format(user, environment["POSTGRES_PASSWORD"]))
        connection.execute(sql.SQL("CREATE DATABASE {0} OWNER {0}").format(user))
        Path(postgres.folder, "pg_hba.conf").write_text("host all all 127.0.0.1/32 scram-sha-256\n")
        connection.execute("SELECT pg_reload_conf()")


@pytest.mark.first_run
def test_the_services_run_and_mail_an_alert(postgres, redis, mailbox, install):
    settings = {
        "POSTGRES_PASSWORD": DATABASE_PASSWORD,
        "LEAKPATH_PASSWORD": PASSWORD,
        "LEAKPATH_SMTP_URL": f"smtp://127.0.0.1:{mailbox.port}",
        "LEAKPATH_MAIL_FROM": "wells@example.org",
        "LEAKPATH_SWEEP_SECONDS": "1",
    }
    found = services(install.folder, settings)
    set_up_as_the_image_does(postgres, found["postgres"]["environment"])

    def on_loopback(text):
        text = text.replace("@postgres/", f"@127.0.0.1:{postgres.port}/")
        text = text.replace("//redis:6379/", f"//127.0.0.1:{redis.port}/")
        return text.replace("0.0.0.0", "127.0.0.1").replace(":8000/", f":{install.port}/")

    def start(name, *more):
        install.environment = {key: on_loopback(value) for key, value in found[name]["environment"].items()}
        install.environment |= {"LEAKPATH_DATA_DIR": str(install.folder / "data"), "PYTHONPATH": str(ROOT)}
        command = found[name]["command"]
        program, *arguments = map(on_loopback, shlex.split(command) if isinstance(command, str) else command)
        assert program == "leakpath"
        return install.start(*arguments, *more)

    web = start("web", "--port", str(install.port))
    _, _, *probe = map(on_loopback, found["web"]["healthcheck"]["test"])
    eventually(lambda: web.poll() is not None or install.request("GET", "/healthz")[0] == 200)
    assert subprocess.run([sys.executable, *probe], env=install.environment).returncode == 0, (
        install.folder / "serve.log"
    ).read_text()
    start("worker")
    start("beat")
    install.make_token()
    install.api("users/", {"username": "reader", "role": "viewer", "email": "reader@example.org"})
    well = install.api("wells/import/", case("subsea-intact"))["id"]
    install.api(f"wells/{well}/events/", failure("dhsv-ftc", "2021-07-31"))
    mail = eventually(lambda: mailbox.messages)[0]
    assert (mail["From"], mail["To"]) == ("wells@example.org", "reader@example.org")
    assert eventually(lambda: install.api("/healthz")["last_sweep_seconds"] is not None)
    assert "Password:" not in (install.folder / "serve.log").read_text()
