"""What a meter wrote, as against what it measured: marks of quality, error codes and running totals."""
