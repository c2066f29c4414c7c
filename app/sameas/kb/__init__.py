"""Knowledge bases: loading them, looking names up in them and reading their facts."""
