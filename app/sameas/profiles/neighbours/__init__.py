"""What the neighbours of two nodes say about their being one thing."""
