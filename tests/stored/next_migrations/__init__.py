"""The product's own migrations of `audits`, and those in this folder."""

import audits.migrations

__path__ = [*audits.migrations.__path__, *__path__]  # noqa: F821
