"""Fit, explain and write: the one path that Python, the commands and the rules all take."""
