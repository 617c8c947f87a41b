"""The one place that judges an audit's answer.

`registry` lists the checks, `weighing` runs a scenario under each answer to a doubt, and `verdict` decides whether
the recommendation stands.
"""
