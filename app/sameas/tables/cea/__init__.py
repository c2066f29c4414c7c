"""Cell entity annotation."""
