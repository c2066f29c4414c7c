"""From a paper to a knowledge graph whose duplicate entities are merged."""
