"""Keeping the installation sound: backups, and a check of its health."""
