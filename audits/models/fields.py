import json
from typing import Any

from django.db import models


class VerbatimJSONField(models.JSONField):
    """Keeps the order of keys on PostgreSQL too, whose `jsonb` would sort a document's pumps by length of name."""

    def db_type(self, connection: Any) -> str | None:
        return "json" if connection.vendor == "postgresql" else super().db_type(connection)

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        return json.dumps(value)

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        # The PostgreSQL driver has decoded a `json` value already.
        return value if connection.vendor == "postgresql" else super().from_db_value(value, expression, connection)
