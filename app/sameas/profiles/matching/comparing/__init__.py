"""From profiles to standard values, and how alike those of two profiles are, field by field."""
