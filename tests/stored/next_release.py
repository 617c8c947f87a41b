"""`pumpaudit` as a later release would be: today's code, with migrations of schema and data after today's last."""

import sys

from django.conf import global_settings

from pumpaudit.cli import main

if __name__ == "__main__":
    global_settings.MIGRATION_MODULES = {"audits": "next_migrations"}
    sys.exit(main())
