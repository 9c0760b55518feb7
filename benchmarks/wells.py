"""Fills an installation with wells: ten of the demo's subsea histories, copied row by row in SQL.

Twenty wells share a platform, 500 a field, and each has three annuli.
"""

import subprocess
import sys

_ORIGINALS, _STRIDE = 10, 1000


def grow(install, count, whole=True):
    """Unless ``whole``, the new wells can be listed but not opened, which spares gigabytes."""
    command = [sys.executable, "-m", "benchmarks.wells", str(count), "whole" * whole]
    subprocess.run(command, env=install.environment, check=True)


def _stride(field):
    return _ORIGINALS if (field.related_model or field.model).__name__ == "Well" else _STRIDE


def _copy(cursor, model, copied, first, last, instead):
    columns, values = [], []
    for field in model._meta.fields:
        value = f'"{field.column}"'
        if field.primary_key or field.related_model in copied:
            value += f" + n * {_stride(field)}"
        columns.append(f'"{field.column}"')
        values.append(instead.get(f"{model.__name__}.{field.name}", value))
    table, key = model._meta.db_table, model._meta.pk
    cursor.execute(
        f"WITH RECURSIVE copies(n) AS (SELECT {first} UNION ALL SELECT n + 1 FROM copies WHERE n < {last}) "
        f"INSERT INTO {table} ({', '.join(columns)}) SELECT {', '.join(values)} FROM copies, {table} "
        f"WHERE {key.column} <= {_stride(key)} ORDER BY n"
    )


def _originals():
    from django.utils import timezone

    from assessments.background.backfill import backfill
    from assessments.demo import fleet
    from barriers.importing.well_file import import_well
    from barriers.pressures.readings import set_annulus
    from wells.actors import COMMAND_LINE

    subsea = [row for row in fleet._FLEET if row[2] == fleet.SUBSEA]
    for number in range(_ORIGINALS):
        document = fleet._well(timezone.now().date(), f"W{number}", *subsea[number % len(subsea)][1:])
        well = import_well(COMMAND_LINE, document | {"field": "Field 0"})
        for name in "ABC":
            set_annulus(COMMAND_LINE, well, {"name": name, "maasp": 200})
    backfill()


def _grow(count, whole):
    from config.commands.database import open_database

    open_database()
    from django.conf import settings
    from django.core.management.color import no_style
    from django.db import connection, transaction

    from assessments import models
    from barriers.models import Annulus, Connection, Element, Event, FailureMode, TestGroup
    from wells.models import Cavity, Field, Well
    from wells.touches import touch_all

    settings.REDIS_URL = ""
    if not Well.objects.exists():
        _originals()
    fields = (Field(name=f"Field {n}", key=f"field {n}") for n in range(Field.objects.count(), count // 500 + 1))
    Field.objects.bulk_create(fields)
    copied = [Well, Annulus, models.Standing, models.StandingDetail, models.DaysAhead, models.DueTest]
    copied += [models.NotedVerdict, models.Filling, models.VerdictSpell]
    copied += [Cavity, TestGroup, Element, FailureMode, Connection, Event] * whole
    instead = {
        "Well.name": "name || '-' || n",
        "Well.key": "key || '-' || n",
        "Well.field": "field_id + n / 50",
        "Well.platform": "'P' || n / 2",
        "Well.latitude": "54 + n / 500 * 0.4 + n / 2 % 5 * 0.05",
        "Well.longitude": "n / 50 % 10 * 0.6 + n / 10 % 5 * 0.1",
    }
    if not whole:
        instead |= {f"StandingDetail.{column}": "'{}'" for column in ("summary", "curves", "leak_paths")}
    first = Well.objects.count() // _ORIGINALS
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # The copies' keys are right by construction, and checking them takes longer than the copying.
            cursor.execute("SET LOCAL session_replication_role = replica")
        for model in copied:
            _copy(cursor, model, copied, first, count // _ORIGINALS - 1, instead)
        for statement in connection.ops.sequence_reset_sql(no_style(), copied):
            cursor.execute(statement)
        touch_all()
    connection.cursor().execute("VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE")


if __name__ == "__main__":
    _grow(int(sys.argv[1]), bool(sys.argv[2]))
