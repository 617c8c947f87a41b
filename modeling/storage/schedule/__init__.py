"""The cheapest plan for a station with storage, under the operator's rules.

A dynamic programme (`values`) finds what the rest of the period costs from each reserve. Guided by that, a beam search
(`search`) builds the plan forwards, with the exact reserve and each unit's timers, so that every rule is kept.
"""
