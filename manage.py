#!/usr/bin/env python
"""Django's own commands. `pumpaudit --help` lists the product's."""

import os
import sys

from django.core.management import execute_from_command_line
from django.db.models.signals import pre_migrate

from pumpaudit import startup
from pumpaudit.cli import BAD_INPUT, CommandFailure

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pumpaudit.settings")
    pre_migrate.connect(startup.before_djangos_migrate)
    try:
        with startup.plain_failures():
            execute_from_command_line(sys.argv)
    except CommandFailure as failure:
        print(failure, file=sys.stderr)
        sys.exit(BAD_INPUT)
