"""The things that pass from step to step. Nothing here touches a file."""
