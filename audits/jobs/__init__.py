"""Runs as jobs. The table of runs is the queue. Messages only wake a worker, so losing one loses nothing."""
