"""The features of a mention's candidate, and the scores that they give."""

from sameas.scoring import Feature, Model, chances
from sameas.text.model import Candidates

TEXT = Model(
    "text",
    (
        Feature("known name", "name", "it has this name"),
        Feature("alias", "name", "the name is only an alias"),
        Feature("outranked", "name", "it has the name only with a qualifier, and a rival has it plain"),
        Feature("other case", "name", "one is in capitals and the other is not, like EU and Eu"),
        Feature("other signs", "name", "a rival has the very signs of the mention, like A* for A*", held=True),
        Feature("variant", "name", "it has the name in another form, such as the singular"),
        Feature("derived", "name", "the word seems to be derived from its name"),
        Feature("word list", "name", "a list of demonyms and abbreviations leads to it"),
        Feature("own list", "name", "your word list leads to it", held=True),
        Feature("definition", "name", "the text says that the acronym stands for it"),
        Feature("topic", "name", "the text's topic suggests it", held=True),
        Feature("full name", "name", "the text has its full name"),
        Feature("not the person", "name", "the text has another person of this surname"),
        Feature("class", "name", "it is a class of things", held=True),
        Feature("category", "name", "it is a category, and a thing has the name too", held=True),
        Feature("near proper name", "name", "its name is only near this proper name"),
        Feature("near description", "name", "its name is only near these words"),
        Feature("partial", "name", "its name has every word of the mention"),
        Feature("surname", "name", "the mention is its first or last name"),
        Feature("mention covered", "name", "its name has the mention's rare words"),
        Feature("name covered", "name", "the mention has the rare words of its name"),
        Feature("all covered", "name", "neither has a word that the other lacks"),
        Feature("spelling", "name", "the spelling is alike"),
        Feature("slip", "name", "the two are one typing error apart"),
        Feature("other number", "name", "the numbers in the names differ"),
        Feature("popularity", "popularity", "it is well known"),
        Feature("less popular", "popularity", "a namesake is better known"),
        Feature("near popularity", "popularity", "it is well known, and would be called by a name that it has"),
        Feature("named after its part", "popularity", "a namesake inside it makes up most of it"),
        Feature("description", "description", "the text has words of its description"),
        Feature("coherence", "graph", "it is near the entities of other mentions"),
        Feature("qualifier", "graph", "it belongs to what the text names right after it"),
        Feature("neighbourhood", "graph", "it shares neighbours with other mentions' entities", held=True),
        Feature("context meaning", "meaning", "its description is near the context in meaning"),
        Feature("name meaning", "meaning", "its name is near the mention in meaning"),
    ),
)


def conclude(candidates: Candidates) -> None:
    for listed in candidates.values():
        for candidate, chance in zip(listed, chances(TEXT.log_odds(c.features) for c in listed), strict=True):
            candidate.score, candidate.parts = chance, TEXT.parts(candidate.features)
