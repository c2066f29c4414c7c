"""Loading a source again, without losing what people decided or handing it to other records."""
