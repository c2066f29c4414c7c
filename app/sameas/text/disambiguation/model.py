"""The features of a mention's candidate, and the scores that they give."""

from collections.abc import Sequence

from sameas.scoring import AGAINST, FOR, Feature, Model, chances
from sameas.text.context import Context
from sameas.text.model import Candidates

TEXT = Model(
    "text",
    (
        Feature("known name", "name", "it has this name"),
        Feature("alias", "name", "the name is only an alias", AGAINST),
        Feature("strange alias", "name", "the alias is unlike its own name", AGAINST),
        Feature("several words", "name", "a name of several words is seldom shared by chance", FOR),
        Feature("among few", "name", "so small a knowledge base seldom has a name by chance", FOR),
        Feature("given name", "name", "the mention is a given name, which many have", AGAINST),
        Feature("outranked", "name", "it has the name only with a qualifier, and a rival has it plain", AGAINST),
        Feature("other case", "name", "one is in capitals and the other is not, like EU and Eu", AGAINST),
        Feature("other signs", "name", "a rival has the very signs of the mention, like A* for A*", held=True),
        Feature("lower case", "name", "the mention is in lower case, and it has a proper name", AGAINST),
        Feature("variant", "name", "it has the name in another form, such as the singular", AGAINST),
        Feature("derived", "name", "the word seems to be derived from its name, like Texan", AGAINST),
        Feature("qualified", "name", "it has the name without what follows the comma", AGAINST),
        Feature("word list", "name", "a list of demonyms and abbreviations leads to it"),
        Feature("own list", "name", "your word list leads to it", held=True),
        Feature("definition", "name", "the text says that the short form stands for it", FOR),
        Feature("topic", "name", "the text's topic suggests it", held=True),
        Feature("full name", "name", "the text has its full name", held=True),
        Feature("not the person", "name", "the text has another person of this surname", held=True),
        Feature("class", "name", "it is a class of things", held=True),
        Feature("category", "name", "it is a category, and a thing has the name too", held=True),
        # Near names
        Feature("near proper name", "name", "its name is only near this proper name", AGAINST),
        Feature("near words", "name", "its name is only near these words", AGAINST),
        Feature("name is known", "name", "a rival has the very name", AGAINST),
        Feature("among known", "name", "the knowledge base has most of the text's other names", FOR),
        Feature("near among few", "name", "so small a knowledge base seldom has a near name by chance", FOR),
        Feature("partial", "name", "its name has every word of the mention", FOR),
        Feature("short for it", "name", "the mention begins its name, or is its surname", FOR),
        Feature("many holders", "name", "many names have these words", AGAINST),
        Feature("head", "name", "its name is the end of the mention", FOR),
        Feature("same ends", "name", "its name has the mention's first and last word", FOR),
        Feature("initials", "name", "the mention is its initials", FOR),
        Feature("mention covered", "name", "its name has the mention's rare words", FOR),
        Feature("all covered", "name", "neither has a word that the other lacks", FOR),
        Feature("letters", "name", "the spelling is alike", FOR),
        Feature("letters behind", "name", "a rival's spelling is more alike", AGAINST),
        Feature("slip", "name", "the two are one typing error apart", FOR),
        Feature("other number", "name", "the numbers in the names differ", AGAINST),
        # In a knowledge base of terms
        Feature("known term", "name", "it has this term"),
        Feature("synonym", "name", "the term is only a synonym", AGAINST),
        Feature("derived term", "name", "the word seems to be derived from its name, like pancreatic", AGAINST),
        Feature("near term", "name", "its names are only near this term"),
        Feature("term is known", "name", "a rival has the very term", AGAINST),
        Feature("term covered", "name", "the mention has the rare words of its name", FOR),
        Feature("same words", "name", "neither term has a word that the other lacks", FOR),
        Feature("unusually alike", "name", "two different terms of this knowledge base are seldom so alike", FOR),
        Feature("in its names", "name", "its other names have more of the mention", FOR),
        Feature("like its label", "name", "its own name is as near as any synonym", FOR),
        Feature("name meaning", "meaning", "its name is near the mention in meaning", FOR),
        Feature("meaning stands out", "meaning", "most other names are much farther in meaning", FOR),
        Feature("meaning behind", "meaning", "a rival is nearer in meaning", AGAINST),
        Feature("broader", "graph", "it is the parent of other candidates", FOR),
        Feature("definition words", "description", "the text has words of its definition", FOR),
        # Beyond the name
        Feature("popularity", "popularity", "it is well known", FOR),
        Feature("less popular", "popularity", "an entity of that very name is better known", AGAINST),
        Feature("near popularity", "popularity", "it is well known, and would be called by a name that it has"),
        Feature("named after its part", "popularity", "a namesake inside it makes up most of it", AGAINST),
        Feature("description", "description", "the text has words of its description", FOR),
        Feature("context meaning", "meaning", "its description is near the context in meaning", FOR),
        Feature("coherence", "graph", "it is near the entities of other mentions", FOR),
        Feature("qualifier", "graph", "it belongs to what the text names right after it", FOR),
        Feature("less central", "graph", "a rival has stronger paths to the other mentions", AGAINST),
        Feature("shared neighbours", "graph", "it shares close neighbours with other mentions' entities", FOR),
        Feature("neighbourhood", "graph", "it shares neighbours with other mentions' entities", held=True),
        Feature("corrected", "corrections", "you gave it this name in a correction", held=True),
        Feature("chosen before", "corrections", "you linked this name to it elsewhere", held=True),
        Feature(
            "passed over before", "corrections", "you said elsewhere that this name means something else", held=True
        ),
    ),
)


def conclude(context: Context, candidates: Candidates) -> None:
    model = context.model
    for listed in candidates.values():
        for candidate, chance in zip(listed, chances(model.log_odds(c.features) for c in listed), strict=True):
            candidate.score, candidate.parts = chance, model.parts(candidate.features) if context.explains else {}


def is_linked(scores: Sequence[float], of_terms: bool) -> bool:
    """What the scores leave of 1 is the chance of NIL. The best name must beat that alone.

    A term's rivals are near it in meaning, so that the wrong one is a near miss. They need only beat NIL together.
    """
    return bool(scores) and (sum(scores) if of_terms else max(scores)) >= 1 - sum(scores)
