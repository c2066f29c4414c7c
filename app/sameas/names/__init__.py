"""What every job knows of names."""
