"""Entity resolution of profiles with many values and provenance, after Certus (Kwashie, Liu et al., 2019)."""
