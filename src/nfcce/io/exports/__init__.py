"""Files that hand the modules on to other programs."""
