"""Users' files into modeling's inputs: tables, units, time stamps, EPANET and the audit document."""
