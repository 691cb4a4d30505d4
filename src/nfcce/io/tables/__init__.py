"""Files in, data types out. `networks`, `annotations` and `modules` are the ways in."""
