import atexit
import os
import shutil
import socket
from argparse import Namespace

from config.commands import siblings
from config.commands.database import open_database
from config.commands.listening import server_on, take_port
from config.commands.users import new_password
from config.environment import data_dir, kept_secret


def serve(options: Namespace) -> None:
    # First, so that a second server stops before it touches the data of the one that is running.
    sockets = take_port(options.host, options.port)
    processes = options.processes or siblings.default_count()
    if processes > 1:
        _share_request_times(sockets[0].getsockname()[1])
    open_database()
    from wells.actors import COMMAND_LINE
    from wells.models import Role, User
    from wells.people import accounts

    if not User.objects.filter(role=Role.ADMIN).exists() and not User.objects.filter(username="admin").exists():
        password, is_generated = new_password(ask=False)
        accounts.create_user(COMMAND_LINE, {"username": "admin", "role": "admin", "password": password})
        print("Created the administrator.\nUsername: admin")
        if is_generated:
            print(f"Password: {password}\nIt is not shown again.")
    _listen(options.host, sockets, "", processes)


def demo(options: Namespace) -> None:
    sockets = take_port(options.host, options.port)
    folder = data_dir() / "demo"
    if options.reset and folder.exists():
        shutil.rmtree(folder)
    os.environ.update(
        LEAKPATH_DATA_DIR=str(folder),
        LEAKPATH_DEMO="1",
        DATABASE_URL="",
        REDIS_URL="",
        LEAKPATH_URL="",
        LEAKPATH_SMTP_URL="",
        LEAKPATH_OIDC_ISSUER="",
    )
    open_database()
    from assessments.demo.fleet import prepare_demo

    password = kept_secret(folder / "demo-password", size=9)
    prepare_demo(password)
    _listen(options.host, sockets, f"\nUsername: demo\nPassword: {password}")


def _share_request_times(port: int) -> None:
    """Prometheus's library reads this variable when it is imported."""
    folder = data_dir() / f"request-times-{port}"
    shutil.rmtree(folder, ignore_errors=True)
    data_dir().mkdir(0o700, parents=True, exist_ok=True)
    folder.mkdir()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = str(folder)


def _listen(host: str, sockets: list[socket.socket], login: str, processes: int = 1) -> None:
    from django.conf import settings

    from assessments.background.dispatch import start_embedded, start_warming

    server = server_on(sockets)
    if processes > 1:
        siblings.start(processes - 1, sockets)
    if not settings.REDIS_URL:
        start_embedded()
    start_warming()
    # "Every address" is no address to open.
    host = "localhost" if host in ("0.0.0.0", "::") else host
    print(f"Leakpath is at http://{host}:{sockets[0].getsockname()[1]}{settings.URL_PREFIX}/{login}")
    server.run()
