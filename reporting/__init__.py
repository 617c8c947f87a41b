"""Results into charts, PDF and XLSX."""
