"""What a knowledge base's own names tell of it. It is worked out when the first text is linked, and stored."""
