"""The site survey: a unit's own readings into its condition, and into what it wastes."""
