"""Speed models fitted to a pump's tests, judged on points left out, and narrowed to those that remain plausible."""
