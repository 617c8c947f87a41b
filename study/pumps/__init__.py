"""What an audit, or the workbench, finds out about one pump."""
