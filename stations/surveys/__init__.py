"""A stored site survey: its fields, and the way from what was typed to an audit document."""
