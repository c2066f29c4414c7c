"""What RDF says in a roundabout way, said plainly."""
