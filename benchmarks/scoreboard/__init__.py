"""Every set and its reshapes, with no options, beside a simple peer. `make scoreboard` runs it."""
