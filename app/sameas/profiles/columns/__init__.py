"""What each column holds, and which columns of different sources say the same."""
