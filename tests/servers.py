"""Real processes on loopback, started and stopped by the tests themselves."""

import glob
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from contextlib import suppress
from pathlib import Path

import pytest
import requests

COMMAND = (
    [os.environ["LEAKPATH_TEST_COMMAND"]] if "LEAKPATH_TEST_COMMAND" in os.environ else [sys.executable, "-m", "config"]
)
PASSWORD = "a-test-password"


def need(program, *folders):
    """Skips where a program is absent, except in CI."""
    found = shutil.which(program) or shutil.which(program, path=os.pathsep.join(folders))
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")
    return found


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if result := condition():
                return result
        time.sleep(0.05)
    pytest.fail(f"still not so after {seconds} s")


def kill(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


class Postgres:
    """Empty, or a copy of a stopped one's files."""

    def __init__(self, files=None):
        self.bin = self.programs()
        self.folder, self.port = tempfile.mkdtemp(), free_port()
        self.url = f"postgres://postgres@127.0.0.1:{self.port}/postgres"
        # PostgreSQL refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if files:
            shutil.copytree(files, self.folder, dirs_exist_ok=True)
        for path in [self.folder, *Path(self.folder).rglob("*")] if self.user else ():
            shutil.chown(path, self.user)
        if not files:
            self._run("initdb", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--no-sync")
        self.start()

    @staticmethod
    def programs():
        return Path(need("pg_ctl", *sorted(glob.glob("/usr/lib/postgresql/*/bin"), reverse=True))).parent

    def _run(self, program, *arguments, check=True):
        command = [self.bin / program, "-D", self.folder, *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=check, stdout=subprocess.DEVNULL)

    def start(self):
        self._run("pg_ctl", "start", "-l", "log", "-o", f"-p {self.port} -h 127.0.0.1 -k {self.folder}")

    def stop(self, mode="immediate"):
        self._run("pg_ctl", "stop", "-m", mode, check=False)

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)


class Redis:
    def __init__(self):
        self.program, self.port = need("redis-server"), free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        command = [self.program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
        eventually(lambda: socket.create_connection(("127.0.0.1", self.port)).close() is None)

    def stop(self):
        kill(self.process)

    close = stop


class Install:
    """One installation of the product, driven only through its command and its routes."""

    def __init__(self, folder, **environment):
        self.folder, self.processes, self.port = folder, [], free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.environment = {key: value for key, value in os.environ.items() if key != "DJANGO_SETTINGS_MODULE"} | {
            "LEAKPATH_DATA_DIR": str(folder / "data"),
            "LEAKPATH_PASSWORD": PASSWORD,
            "LEAKPATH_SWEEP_SECONDS": "1",
            "LEAKPATH_PROCESSES": "1",
            "DATABASE_URL": "",
            **environment,
        }

    def run(self, *arguments, check=True):
        command = [*COMMAND, *map(str, arguments)]
        done = subprocess.run(
            command, env=self.environment, cwd=self.folder, capture_output=True, text=True, stdin=subprocess.DEVNULL
        )
        assert not check or done.returncode == 0, done.stderr
        return done

    def start(self, *arguments):
        with (self.folder / f"{arguments[0]}.log").open("a") as log:
            process = subprocess.Popen(
                [*COMMAND, *arguments],
                env=self.environment,
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.processes.append(process)
        return process

    def serve(self, command="serve"):
        self.server = self.start(command, "--port", str(self.port))
        eventually(lambda: self.server.poll() is not None or self.request("GET", "/healthz")[0] == 200, 120)
        output = (self.folder / f"{command}.log").read_text()
        assert self.server.poll() is None, output
        self.login = ("demo", re.search("Password: (.*)", output)[1]) if command == "demo" else ("admin", PASSWORD)
        return self

    def make_token(self, name="robot", role="admin"):
        if (prepared := self.folder / "token").exists() and (name, role) == ("robot", "admin"):
            self.token = prepared.read_text()
        else:
            self.token = self.run("create-user", name, "--role", role, "--token").stdout.splitlines()[-1]
        return self

    def exchange(self, method, path, body=None):
        """Bytes are sent as a table, anything else as JSON."""
        is_table = isinstance(body, bytes)
        headers = {"Authorization": f"Bearer {getattr(self, 'token', '')}"}
        headers["Content-Type"] = "text/csv" if is_table else "application/json"
        url = self.url + (path if path.startswith("/") else f"/api/v1/{path}")
        data = body if is_table or body is None else json.dumps(body).encode()
        request = urllib.request.Request(url, data, headers, method=method)
        try:
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            content = response.read()
        is_json = "json" in response.headers.get("Content-Type", "")
        return response.status, json.loads(content) if is_json else content, response.headers

    def request(self, method, path, body=None):
        return self.exchange(method, path, body)[:2]

    def api(self, path, body=None):
        status, answer = self.request("GET" if body is None else "POST", path, body)
        assert status < 300, answer
        return answer

    def browser(self):
        """A session that is logged in."""
        session = requests.Session()
        session.trust_env = False
        token = re.search(r'"csrfmiddlewaretoken" value="(\w+)', session.get(f"{self.url}/login/").text)[1]
        username, password = self.login
        session.post(f"{self.url}/login/", {"username": username, "password": password, "csrfmiddlewaretoken": token})
        return session

    def current_risk(self, well):
        return eventually(lambda: (risk := self.api(f"wells/{well}/risk/"))["status"] == "current" and risk)

    def close(self):
        for process in self.processes:
            kill(process)
