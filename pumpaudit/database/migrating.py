"""Changing the database's layout, all of it or nothing. Both databases can roll a change of tables back."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.color import no_style
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from pumpaudit.cli import CommandFailure
from pumpaudit.database.layout import APPS, Layout
from pumpaudit.database.safety_copy import take_safety_copy


def upgrade() -> None:
    """Bring the database to this release's layout."""
    present, executor = Layout.of_database(), MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        with all_or_nothing():
            protect(present)
            migrate_to(Layout.newest())


@contextmanager
def all_or_nothing() -> Iterator[None]:
    # SQLite alters tables only with its foreign keys off, and they cannot be turned off inside a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield
        connection.check_constraints()


def protect(present: Layout, notice: str = "Upgrading the database.") -> None:
    """Call it first in `all_or_nothing`, whose lock lets nobody write between the copy and the change."""
    if not present.holds_data():
        return
    if connection.vendor == "sqlite":
        notice += f" A safety copy of it is in {take_safety_copy(Path(connection.settings_dict['NAME']))}"
    print(notice, file=sys.stderr, flush=True)  # Scripts read a token or a link from standard output.


def migrate_to(layout: Layout) -> None:
    """Forward only, inside `all_or_nothing`. Libraries go to their newest migrations."""
    running = "the start"

    def follow(action: str, migration: Any = None, fake: bool | None = False) -> None:
        nonlocal running
        if action == "apply_start":
            running = f"migration {migration}"
        elif action == "apply_success" and connection.vendor == "postgresql":
            # PostgreSQL will not alter a table while checks of its rows wait for the commit.
            connection.check_constraints()

    executor = MigrationExecutor(connection, follow)
    graph = executor.loader.graph
    whole = executor.migration_plan(graph.leaf_nodes())
    plan = [
        (each, False)
        for each, _ in whole
        if each.app_label not in APPS or (each.app_label, each.name) in layout.migrations
    ]
    try:
        state = executor.migrate([], plan)
    except Exception as error:  # A data migration can raise anything.
        raise CommandFailure(
            f"The upgrade failed at {running} ({type(error).__name__}: {error}). Nothing was changed."
        ) from error
    if len(plan) == len(whole):
        state.clear_delayed_apps_cache()
        emit_post_migrate_signal(0, False, connection.alias, apps=state.apps, plan=plan)


def start_empty_at(layout: Layout, present: Layout) -> None:
    """Erase all data and leave the tables of `layout`, inside `all_or_nothing`."""
    if present.migrations <= layout.migrations:
        _empty([model._meta.db_table for model in present.tables])
    else:
        _drop(present)  # Rather than migrate backwards, which a data migration need not allow.
    migrate_to(layout)
    # A migration may have added rows of its own, and a session must not pass to another user with the same id.
    _empty([*(model._meta.db_table for model in layout.tables), "django_session"])


def _empty(tables: list[str]) -> None:
    # Restarting PostgreSQL's sequences here also makes a rollback undo any later setting of them.
    execute(connection.ops.sql_flush(no_style(), tables, reset_sequences=True, allow_cascade=True))


def _drop(present: Layout) -> None:
    names = [connection.ops.quote_name(model._meta.db_table) for model in present.tables]
    # In one statement and with no CASCADE, so that PostgreSQL refuses to take somebody's own views with them.
    groups = [", ".join(names)] if connection.vendor == "postgresql" else names
    execute([f"DROP TABLE {group}" for group in groups])
    MigrationRecorder(connection).migration_qs.filter(app__in=APPS).delete()


def execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
