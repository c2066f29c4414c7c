"""Relations between the mentions of one sentence.

A frame's cue stands just before one mention. The earlier mentions are rivals for the relation's other end, and a
model weighs each by what lies between, against there being no relation.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, product
from textwrap import shorten

from sameas.papers.mentions.phrases import Phrase
from sameas.papers.reading import Reading
from sameas.papers.relations.frames import FRAMES, Frame
from sameas.papers.relations.outline import Symbol, is_finite, outline
from sameas.papers.vocabulary import ENDS, MEANS
from sameas.scoring import Feature, Model, Values, chances

MIN_CHANCE = 0.35

_REACH = 14  # Symbols.
_LONGEST_CUE = 8
_LONGEST_WORDS = 60  # Characters.
_PREPOSITIONS = frozenset(("of", "in", "on", "for", "with", "from", "to", "by", "at", "between", "over", "across"))
_PROCESSES = ("tion", "sion", "ing", "ment", "sis", "ance", "val")
_ATTACHMENTS = {
    "adjacent": "nothing stands between it and the cue",
    "relative": "only 'which' or a comma stands between it and the cue",
    "past_modifiers": "only its own modifiers stand between it and the cue",
    "past_apposition": "only an apposition stands between it and the cue",
    "past_mentions": "other mentions stand between it and the cue",
    "past_nouns": "other nouns stand between it and the cue",
    "past_verb": "a finite verb stands between it and the cue",
    "past_clause": "a clause begins between it and the cue",
    "past_comma": "a comma stands between it and the cue",
    "past_bracket": "a bracket opens or closes between it and the cue",
    "shares_subject": "the cue follows 'and'",
    "after_preposition": "it follows a preposition",
    "after_of": "it follows 'of'",
    "after_verb": "it follows a verb",
    "opens_clause": "it opens the sentence or a clause",
    "generic": "it is a pronoun or such a word as 'method'",
}
_TRAITS = {
    "named": "a name",
    "means": "a method or a tool",
    "process": "a process or a task",
    "plural": "a plural",
    "vague": "one common word",
}

RELATIONS = Model(
    "paper_relations",
    (
        Feature("base", "cue", "any cue"),
        *(
            Feature(frame.name, "cue", f"the frame {frame.name} says '{frame.predicate}'", held=frame.held)
            for frame in FRAMES
        ),
        *(
            Feature(f"{attaches}_{name}", "attachment", f"as the {attaches} that the cue belongs to, {meaning}")
            for attaches, (name, meaning) in product(("subject", "noun", "clause"), _ATTACHMENTS.items())
        ),
        Feature("later_is_subject", "attachment", "a finite verb follows the later mention"),
        Feature("later_is_owner", "attachment", "the later mention only modifies another noun"),
        Feature("same_head", "ends", "both mentions end in the same word"),
        *(
            Feature(f"{role}_{trait}", "ends", f"the {role} is {meaning}")
            for role, (trait, meaning) in product(("tool", "purpose", "example", "sort"), _TRAITS.items())
        ),
    ),
)
_ROLES = {"uses": ("purpose", "tool"), "used for": ("tool", "purpose"), "is a": ("example", "sort")}


@dataclass(frozen=True)
class Statement:
    subject: int  # A position among the phrases, as is the object.
    predicate: str
    object: int
    words: str  # The paper's own.
    score: float
    judge: str = "rules"


@dataclass(frozen=True)
class Rival:
    """One way to read a cue."""

    subjects: tuple[int, ...]
    predicate: str
    objects: tuple[int, ...]
    words: str
    values: Values


def find_statements(reading: Reading, phrases: Sequence[Phrase], own: int | None = None) -> list[Statement]:
    """`own` is a mention of what the paper presents, of which "we use" is then taken to speak."""
    statements = []
    for symbols, later in _cued(reading, phrases):
        rivals = list(_readings(reading, phrases, symbols, later))
        shares = chances(RELATIONS.log_odds(rival.values) for rival in rivals)
        # Frames that come to the same relation are no rivals.
        totals: dict[tuple[tuple[int, ...], str, tuple[int, ...]], tuple[float, str]] = {}
        for share, rival in sorted(zip(shares, rivals, strict=True), key=lambda pair: -pair[0]):
            total, words = totals.get(key := (rival.subjects, rival.predicate, rival.objects), (0.0, rival.words))
            totals[key] = (total + share, words)
        if totals and (best := max(totals.items(), key=lambda item: item[1][0]))[1][0] >= MIN_CHANCE:
            (subjects, predicate, objects), (chance, words) = best
            statements += [Statement(s, predicate, o, words, round(chance, 2)) for s, o in product(subjects, objects)]
        elif own is not None and own < symbols[later].mentions[0]:
            statements += _of_authors(reading, phrases, symbols, later, own)
    return statements


def rivals_of(reading: Reading, phrases: Sequence[Phrase]) -> Iterator[list[Rival]]:
    """The choices that the model is fitted on."""
    return (list(_readings(reading, phrases, symbols, later)) for symbols, later in _cued(reading, phrases))


def _cued(reading: Reading, phrases: Sequence[Phrase]) -> Iterator[tuple[list[Symbol], int]]:
    for _, members in groupby(range(len(phrases)), key=lambda position: phrases[position].sentence):
        symbols = outline(reading, phrases, list(members))
        yield from ((symbols, index) for index, symbol in enumerate(symbols) if index and symbol.mentions)


def _cues(symbols: Sequence[Symbol], later: int) -> Iterator[tuple[Frame, int]]:
    """The frames whose cue ends at this symbol, each with where the cue starts. A denial states no relation."""
    written = _written(symbols[max(0, later - _LONGEST_CUE) : later])
    for frame in FRAMES:
        if (match := frame.cue.search(written)) and (len(symbols[later].mentions) > 1 or not frame.lists):
            start = later - match[0].count(" ")
            if all(symbol.text != "not" for symbol in symbols[max(0, start - 3) : start]):
                yield frame, start


def _readings(reading: Reading, phrases: Sequence[Phrase], symbols: list[Symbol], later: int) -> Iterator[Rival]:
    for frame, start in _cues(symbols, later):
        for earlier in range(max(0, start - _REACH), start):
            before = symbols[max(0, earlier - 4) : earlier]
            governed = frame.after.search(_written(before)) if frame.after else None
            if not symbols[earlier].mentions or (frame.after and not governed):
                continue
            is_denied = any(symbol.text == "not" for symbol in before[-3:])
            # A verb's preposition is not sought past another verb.
            is_cut_off = governed and any(":" in symbol.text[1:] for symbol in symbols[earlier:start])
            if is_denied or is_cut_off or (frame.means and phrases[symbols[earlier].mentions[-1]].head not in MEANS):
                continue
            ends = symbols[earlier].mentions, symbols[later].mentions
            if frame.examples:
                ends = ends[0][-1:], ends[1]  # In "A or B such as C", C is no A.
                if not _exemplifies(phrases[ends[1][0]], phrases[ends[0][0]]):
                    continue
            subjects, objects = ends[::-1] if frame.turned else ends
            values = {"base": 1.0, frame.name: 1.0} | _ends(frame, phrases[subjects[0]], phrases[objects[0]])
            attachment = _attachment(phrases, symbols, earlier, start)
            values |= {f"{frame.attaches}_{name}": value for name, value in attachment.items()}
            following = symbols[later + 1].text if later + 1 < len(symbols) else ""
            values["later_is_subject"] = is_finite(following)
            values["later_is_owner"] = reading.tag(symbols[later].tokens.stop) in ("POS", "NN", "NNS")
            words = _words(reading, symbols[start], symbols[later])
            if governed:
                words = f"{_words(reading, before[-governed[0].count(' ')], symbols[earlier])} … {words}"
            yield Rival(subjects, frame.predicate, objects, words, {k: float(v) for k, v in values.items() if v})


def _exemplifies(example: Phrase, sort: Phrase) -> bool:
    """In "Quill, like other parsers", the parsers are no example."""
    return (sort.plural or sort.determiner == "a") and example.determiner != "other"


def _attachment(phrases: Sequence[Phrase], symbols: Sequence[Symbol], earlier: int, cue: int) -> Values:
    between = [symbol.text for symbol in symbols[earlier + 1 : cue] if symbol.text != "a"]
    before = next((symbol.text for symbol in symbols[max(0, earlier - 2) : earlier][::-1] if symbol.text != "a"), "")
    core = [text for text in between if text not in (",", "which")]
    return {
        "adjacent": not between,
        "relative": bool(between) and not core,
        "past_modifiers": bool(core) and core[0] in _PREPOSITIONS and _PREPOSITIONS.union("MN").issuperset(core),
        "past_apposition": between[:1] in ([","], ["("])
        and {"M", "call:ed", "(", ")"}.issuperset(core)
        and "M" in core,
        "past_mentions": min(between.count("M"), 3),
        "past_nouns": min(between.count("N"), 2),
        "past_verb": any(is_finite(text) and last != "to" for last, text in pairwise(["", *between])),
        "past_clause": "clause" in between or "we" in between,
        "past_comma": bool(core) and "," in between,
        "past_bracket": between.count("(") != between.count(")"),
        "shares_subject": between[-1:] == ["and"],
        "after_preposition": before in _PREPOSITIONS,
        "after_of": before == "of",
        "after_verb": ":" in before[1:],
        "opens_clause": before in ("", ",", "clause"),
        "generic": phrases[symbols[earlier].mentions[0]].kind == "other",
    }


def _ends(frame: Frame, subject: Phrase, target: Phrase) -> Values:
    values: Values = {"same_head": subject.head == target.head}
    for role, phrase in zip(_ROLES.get(frame.predicate, ()), (subject, target), strict=False):
        values |= {
            f"{role}_named": phrase.kind == "named",
            f"{role}_means": phrase.head in MEANS,
            f"{role}_process": phrase.head in ENDS or phrase.head.endswith(_PROCESSES),
            f"{role}_plural": phrase.plural,
            f"{role}_vague": phrase.kind == "general" and not phrase.modifiers,
        }
    return values


def _of_authors(
    reading: Reading, phrases: Sequence[Phrase], symbols: Sequence[Symbol], later: int, own: int
) -> Iterator[Statement]:
    """Only of names, since authors use all sorts of things."""
    for frame, start in _cues(symbols, later):
        if frame.authors and start and symbols[start - 1].text == "we":
            words = _words(reading, symbols[start - 1], symbols[later])
            named = (position for position in symbols[later].mentions if phrases[position].kind == "named")
            yield from (Statement(own, frame.predicate, position, words, MIN_CHANCE) for position in named)
            return


def _written(symbols: Sequence[Symbol]) -> str:
    return "".join(f"{symbol.text} " for symbol in symbols)


def _words(reading: Reading, cue: Symbol, mention: Symbol) -> str:
    """The paper's words from the cue up to the mention, without that one's own modifiers."""
    first, last = cue.tokens.start, mention.tokens.start - 1
    while last > first and not reading.tag(last).startswith(("VB", "IN", "TO", "RP")) and last >= cue.tokens.stop:
        last -= 1
    while last >= cue.tokens.stop and reading.tag(last) in ("VBN", "VBG") and reading.tag(last - 1) in ("DT", "JJ"):
        last -= 2  # "uses the following".
    words = " ".join(reading.text[reading.tokens[first].start : reading.tokens[max(first, last)].end].split())
    return shorten(words, _LONGEST_WORDS, placeholder=" …") if any(map(str.isalpha, words)) else ""
