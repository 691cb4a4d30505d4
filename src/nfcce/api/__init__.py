"""The Python interface: the functions that `nfcce` exports, and what they return."""
