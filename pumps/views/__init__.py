"""The pages of the catalog and the workbench."""
