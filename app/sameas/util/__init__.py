"""Small helpers for any job."""
