"""Installations that are made once for all the suite's processes, since migrating takes longer than most tests."""

import shutil
from contextlib import closing

from tests import servers


def _once(root, name, make):
    folder, done = root / name, root / f"{name}.done"
    try:
        folder.mkdir()
    except FileExistsError:
        servers.eventually(done.exists, 300)
    else:
        try:
            make(folder)
        finally:
            done.touch()
    return folder


def embedded(root):
    """Its folder holds `data`, with the users admin and robot, and robot's `token`."""

    def make(folder):
        install = servers.Install(folder)
        (folder / "token").write_text(install.make_token().token)
        install.run("create-user", "admin", "--role", "admin")

    return _once(root, "embedded", make)


def postgres_files(root):
    """The files of a stopped PostgreSQL with the same users and token."""

    def make(folder):
        shutil.copytree(embedded(root) / "data", folder / "data")
        servers.Install(folder).run("backup", "backup.zip")
        with closing(servers.Postgres()) as server:
            servers.Install(folder, DATABASE_URL=server.url).run("restore", "backup.zip")
            server.stop("fast")
            shutil.copytree(server.folder, folder / "files")

    return _once(root, "postgres", make) / "files"
