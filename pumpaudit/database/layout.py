"""A layout is a set of migrations. It gives the models as they were, whatever has become of them since."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from modeling.version import __version__
from pumpaudit.cli import CommandFailure

APPS = ("accounts", "pumps", "stations", "audits")
TRANSIENT = {"audits.worker"}

MigrationKey = tuple[str, str]


class UnknownMigration(Exception):
    """Its text is the migration's name."""


@dataclass(frozen=True)
class Layout:
    """Holds the migrations of PumpAudit's own apps. Those of libraries concern nothing that a user stored."""

    migrations: frozenset[MigrationKey]

    @classmethod
    def ending_at(cls, names: Iterable[str]) -> Self:
        """From names such as `pumps.0001_initial`, with all that they depend on."""
        graph, migrations = MigrationLoader(None).graph, set()
        for full_name in names:
            app, _, name = full_name.partition(".")
            if (app, name) not in graph.nodes:
                raise UnknownMigration(full_name)
            migrations.update(graph.forwards_plan((app, name)))
        return cls(frozenset(key for key in migrations if key[0] in APPS))

    @classmethod
    def newest(cls) -> Self:
        return cls(frozenset(key for key in MigrationLoader(None).graph.nodes if key[0] in APPS))

    @classmethod
    def of_database(cls) -> Self:
        """Refuses a database that a later release has migrated."""
        libraries = MigrationLoader(None).migrated_apps - set(APPS)
        applied = MigrationRecorder(connection).applied_migrations()
        try:
            return cls.ending_at(sorted(f"{app}.{name}" for app, name in applied if app not in libraries))
        except UnknownMigration as name:
            raise CommandFailure(
                f"This database was upgraded by a later release of PumpAudit: {__version__} does not know its "
                f"migration {name}. Nothing was changed. Install the later release again, or go back to the safety "
                "copy or a backup from before the upgrade."
            ) from None

    @property
    def last_names(self) -> list[str]:
        """Each app's last migration: what `ending_at` takes."""
        graph = MigrationLoader(None).graph
        followed = {
            parent.key for key in self.migrations for parent in graph.node_map[key].parents if parent.key[0] == key[0]
        }
        return sorted(f"{app}.{name}" for app, name in self.migrations - followed)

    @cached_property
    def tables(self) -> list[type[Model]]:
        """A model for every table, those that link two others included."""
        apps = MigrationLoader(None).project_state(sorted(self.migrations)).apps
        models = apps.get_models(include_auto_created=True)
        return [model for app in APPS for model in models if model._meta.app_label == app and not model._meta.proxy]

    @property
    def models(self) -> list[type[Model]]:
        """What users store, and a backup holds."""
        return [each for each in self.tables if not each._meta.auto_created and each._meta.label_lower not in TRANSIENT]

    def holds_data(self) -> bool:
        return any(model._base_manager.exists() for model in self.models)

    def count_rows(self) -> int:
        return sum(model._base_manager.count() for model in self.models)
