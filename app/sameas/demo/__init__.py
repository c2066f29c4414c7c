"""`sameas demo`: real places as a knowledge base, and a few samples linked to it."""
