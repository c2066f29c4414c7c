"""Small helpers for English text. None of them downloads anything."""
