"""The one reader of users' tables: CSV, pasted cells and workbooks, with their numbers, dates and units."""
