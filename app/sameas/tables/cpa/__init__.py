"""Column property annotation."""
