"""How often an audit leads to the wrong decision, on made-up stations whose truth owes nothing to the engine."""
