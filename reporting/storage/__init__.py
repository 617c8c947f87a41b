"""A tank or a well in words and pictures."""
