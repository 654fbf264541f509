"""The tables as a given set of migrations leaves them, which may be behind this release's models."""

from collections.abc import Collection
from typing import Any

from django.apps import apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

Migrations = Collection[tuple[str, str]]  # app and name


def applied() -> list[tuple[str, str]]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def known() -> set[tuple[str, str]]:
    return set(MigrationLoader(None).graph.nodes)


def tables_after(migrations: Migrations) -> dict[str, type[Model]]:
    """By table name. These models have plain managers, which hide no rows."""
    state = MigrationLoader(None).project_state(list(migrations))
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def drop_tables() -> None:
    """Only ours, a later release's among them: a PostgreSQL database may hold others."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    with connection.schema_editor() as editor:
        for table in connection.introspection.table_names():
            if table.startswith(prefixes):
                editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def migrate_to(migrations: Migrations) -> None:
    """Forwards only, and inside the caller's transaction."""

    def settle(action: str, *details: Any) -> None:
        if action == "apply_success":
            connection.check_constraints()  # PostgreSQL alters no table that has deferred checks pending

    if missing := sorted(set(migrations) - set(applied())):
        executor = MigrationExecutor(connection, settle)
        wanted = {step for target in missing for step in executor.loader.graph.forwards_plan(target)}
        everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
        executor.migrate(missing, [step for step in everything if (step[0].app_label, step[0].name) in wanted])
