"""Reports to hand on: each is one HTML file that loads nothing and runs no script."""
