"""Given inputs, held against what is plausible. These checks warn, and never refuse."""
