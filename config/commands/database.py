import os
from pathlib import Path

from riskengine import InputError


def create_tables_if_none() -> None:
    """Straight from today's models, all or none. Replaying every migration takes twenty times as long.

    So a migration may change rows that are there, and must add none.
    """
    from django.apps import apps
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    if connection.introspection.table_names():
        return
    executor = MigrationExecutor(connection)
    applied = executor.recorder.Migration
    with connection.schema_editor() as editor:
        editor.create_model(applied)
        for model in apps.get_models():
            editor.create_model(model)
        applied.objects.bulk_create(applied(app=app, name=name) for app, name in sorted(executor.loader.graph.nodes))


def open_database(migrate: bool = True, connect: bool = True) -> None:
    """Start Django, creating or upgrading the database as needed."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    import django
    from django.core.management import call_command
    from django.db import OperationalError, connection

    django.setup()
    import config.celery  # noqa: F401  Binds the tasks to the configured broker.

    if connection.vendor == "sqlite" and not (file := Path(connection.settings_dict["NAME"])).exists():
        # The folder may be one that others can read.
        file.touch(0o600)
    try:
        if migrate:
            create_tables_if_none()
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        elif connect:
            connection.ensure_connection()
    except OperationalError as error:
        raise InputError(f"The database cannot be opened: {error}") from error
