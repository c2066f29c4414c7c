"""Where the four jobs meet: all about a thing, paths between things, exports and pictures."""
