"""Compiled and threaded products, which do nearly all of the arithmetic."""
