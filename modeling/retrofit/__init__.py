"""Which measures are worth buying.

An `offer` says which `plan`s there are and what they cost. The `search` goes from plan to plan by `moves`, and
`screening` values each on a digest of the demand. The `shortlist` is what deserves an exact audit.
"""
