"""A backup is a zip of every table as lines of JSON, so it moves between SQLite and PostgreSQL.

It names the migrations that it was taken at. A later release restores it at those, and then migrates on.
"""

import base64
import itertools
import json
import os
import tempfile
import zipfile
import zlib
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import Error, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from config.commands.database import create_tables_if_none, open_database
from riskengine import InputError, __version__

FORMAT = 1
_APPS = ("wells", "barriers", "assessments")
Migration = tuple[str, str]


def _tables(executor: MigrationExecutor, migrations: list[Migration]) -> dict[str, Any]:
    models = executor.loader.project_state(migrations).apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.app_label in _APPS}


def _applied(executor: MigrationExecutor) -> list[Migration]:
    applied = sorted(key for key in executor.loader.applied_migrations if key[0] in _APPS)
    if set(applied) - set(executor.loader.graph.nodes):
        raise InputError("The database is of a later release. Upgrade Leakpath first.")
    return applied


def _batch_size(model: Any) -> int:
    return 1 if any(field.get_internal_type() == "BinaryField" for field in model._meta.fields) else 200


def _plain(value: Any) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else value.isoformat()


@contextmanager
def _one_moment() -> Iterator[None]:
    """Every table as of one instant, without holding up the server's writes."""
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


def _write(archive: zipfile.ZipFile, executor: MigrationExecutor, migrations: list[Migration]) -> int:
    tables = {}
    for name, model in _tables(executor, migrations).items():
        columns, count = [field.attname for field in model._meta.fields], 0
        with archive.open(f"{name}.jsonl", "w", force_zip64=True) as file:
            for row in model._base_manager.order_by("pk").values_list(*columns).iterator(_batch_size(model)):
                file.write(json.dumps(row, default=_plain).encode() + b"\n")
                count += 1
        tables[name] = {"columns": columns, "rows": count}
    about = {"format": FORMAT, "version": __version__, "taken_at": datetime.now(UTC).isoformat()}
    archive.writestr("manifest.json", json.dumps(about | {"migrations": migrations, "tables": tables}, indent=1))
    return sum(table["rows"] for table in tables.values())  # type: ignore[misc]


def backup(options: Namespace) -> None:
    target = Path(options.file).absolute()
    if target.exists():
        raise InputError("This file exists already. Choose another name.", options.file)
    if not target.parent.is_dir():
        raise InputError("There is no such folder.", str(target.parent))
    # Not migrated first: the backup before an upgrade must be of the database as it was.
    open_database(migrate=False)
    executor, source = MigrationExecutor(connection), connection.settings_dict["NAME"]
    if not _applied(executor):
        raise InputError(f"There is nothing to back up in {source}. Check LEAKPATH_DATA_DIR or DATABASE_URL.")
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        draft = Path(folder, "backup")
        draft.touch(0o600)
        with draft.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive, _one_moment():
                rows = _write(archive, executor, _applied(executor))
            file.flush()
            os.fsync(file.fileno())
        draft.rename(target)
    print(f"Wrote {rows:,} rows of {source} to {options.file}.")


def _load(archive: zipfile.ZipFile, name: str, model: Any, table: dict[str, Any]) -> None:
    fields = {field.attname: field for field in model._meta.fields}
    with archive.open(f"{name}.jsonl") as file:
        rows = (
            model(
                **{
                    key: fields[key].to_python(value)
                    for key, value in zip(table["columns"], json.loads(line), strict=True)
                }
            )
            for line in file
        )
        while batch := list(itertools.islice(rows, _batch_size(model))):
            model._base_manager.bulk_create(batch)
    if model._base_manager.count() != table["rows"]:
        raise ValueError(f"{name} has lost rows")


def _restore(archive: zipfile.ZipFile) -> dict[str, Any]:
    manifest, executor = json.loads(archive.read("manifest.json")), MigrationExecutor(connection)
    migrations = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or set(migrations) - set(executor.loader.graph.nodes):
        raise InputError(f"This backup is of a later release, {manifest['version']}. Upgrade Leakpath first.")
    present = _applied(executor)
    if set(present) - set(migrations) or any(
        model._base_manager.exists() for model in _tables(executor, present).values()
    ):
        raise InputError(
            "This database is in use, and nothing is overwritten. Point LEAKPATH_DATA_DIR or DATABASE_URL at an empty one."
        )
    if {node for node in executor.loader.graph.leaf_nodes() if node[0] in _APPS} <= set(migrations):
        create_tables_if_none()
    MigrationExecutor(connection).migrate(list(dict(migrations).items()))
    tables = _tables(executor, migrations)
    with transaction.atomic(), connection.cursor() as cursor:
        for name, model in tables.items():
            _load(archive, name, model, manifest["tables"][name])
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
    return manifest


def restore(options: Namespace) -> None:
    open_database(migrate=False)
    try:
        with zipfile.ZipFile(options.file) as archive:
            manifest = _restore(archive)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, KeyError, TypeError, ValueError, ValidationError, Error) as error:
        raise InputError(
            f"Nothing was restored. The backup is damaged, or the database refused it: {error}", options.file
        ) from error
    open_database()
    print(f"Restored the backup of {manifest['taken_at'][:16].replace('T', ' ')} UTC.")
