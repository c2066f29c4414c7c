"""The wire formats of the tools that people already use."""
