"""Facts about single English words."""

from functools import lru_cache


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


STOP_WORDS = word_set(
    """a about above across after again against all along also although am among an and another any are around as
    at be because been before being below between both but by can could did do does doing down during each
    either else even ever every few for from further had has have having he hence her here hers herself him
    himself his how however i if in into is it its itself just least less many may me might more most much
    must my myself neither no nor not now of off on once only onto or other others our ours ourselves out
    over own per same several shall she should since so some such than that the their theirs them themselves
    then there therefore these they this those though through thus to too toward towards under unless until
    up upon us very via was we were what when where whereas whether which while who whom whose why will with
    within without would yet you your yours yourself"""
)

_IRREGULAR = dict(
    pair.split(":")
    for pair in word_set(
        """algae:alga alumni:alumnus antennae:antenna apices:apex appendices:appendix automata:automaton axes:axis
    bacilli:bacillus bacteria:bacterium calves:calf children:child cilia:cilium corpora:corpus
    cortices:cortex crises:crisis criteria:criterion curricula:curriculum diagnoses:diagnosis
    epithelia:epithelium feet:foot foci:focus formulae:formula fungi:fungus ganglia:ganglion geese:goose
    genera:genus halves:half helices:helix indices:index knives:knife larvae:larva leaves:leaf
    lexica:lexicon lice:louse lives:life loci:locus matrices:matrix maxima:maximum men:man mice:mouse
    minima:minimum mitochondria:mitochondrion nuclei:nucleus optima:optimum ova:ovum people:person
    phenomena:phenomenon quanta:quantum radii:radius schemata:schema sera:serum shelves:shelf
    spectra:spectrum stimuli:stimulus strata:stratum taxa:taxon teeth:tooth termini:terminus testes:testis
    thesauri:thesaurus thieves:thief vertices:vertex wives:wife wolves:wolf women:woman"""
    )
)
_END_IN_S = word_set(
    """alias always atlas bias bus canvas census chaos consensus campus corpus diabetes fetus focus gas genus
    herpes lens news pancreas perhaps series sinus species status surplus virus whereas"""
)
_END_IN_E = word_set("""avalanche cache calorie canoe cookie headache movie niche shoe zombie""")
_ENDINGS = (
    ("yses", "ysis"),
    ("theses", "thesis"),
    ("sses", "ss"),
    ("ies", "y"),
    ("ches", "ch"),
    ("shes", "sh"),
    ("xes", "x"),
    ("oes", "o"),
)


@lru_cache(maxsize=100_000)
def singular(word: str) -> str:
    """The singular of a noun, in the case it came in. Any other word that does not look plural comes back as it is."""
    lower = word.lower()
    if lower in _IRREGULAR:
        return _cased_like(word, _IRREGULAR[lower])
    if len(word) > 2 and word.endswith("s") and word[-2].isupper():
        return word[:-1]  # An acronym: "GPUs".
    if len(word) < 4 or not word.endswith("s") or lower in _END_IN_S or lower in STOP_WORDS:
        return word
    if lower.endswith(("ss", "us", "is", "'s", "’s")):
        return word
    if lower.endswith("es") and lower[:-2] in _END_IN_S:
        return word[:-2]
    if len(word) > 4 and lower[:-1] not in _END_IN_E:
        for plural_ending, ending in _ENDINGS:
            if lower.endswith(plural_ending):
                return word[: -len(plural_ending)] + ending
    return word[:-1]


def _cased_like(model: str, word: str) -> str:
    if model.isupper():
        return word.upper()
    return word.capitalize() if model[0].isupper() else word
