"""Messages, numbers, dates and units as a reader sees them. Each language's catalogs lie in a folder of its own."""
