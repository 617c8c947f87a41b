"""Results into charts, PDF and XLSX."""

from modeling.moved import keep_old_names

keep_old_names(__name__)
