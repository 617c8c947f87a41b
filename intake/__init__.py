"""What comes in: the audit document, and the readers of users' tables and EPANET files."""

from modeling.moved import keep_old_names

keep_old_names(__name__)
