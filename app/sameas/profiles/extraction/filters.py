"""Certus's filters: what a text only supposes, reports or feels is no fact about its subject."""

import re

from sameas.language.words import word_set

_CONDITIONAL = re.compile(
    r"\b(?:[Ii]f|[Uu]nless|[Ww]hether|[Ss]uppos(?:e|ing)|[Pp]rovided that|[Ii]n case|[Pp]erhaps|[Mm]aybe|possibly"
    r"|probably|[Ww]ould|[Cc]ould|[Mm]ight|[Ss]hould|may|will)\b|^(?:Had|Were)\b|\?\W*$"
)
_HEARSAY = re.compile(
    r"\b(?:according to|allegedly|reportedly|supposedly|apparently|rumou?r(?:s|ed)?)\b", re.IGNORECASE
)
_REPORTING = re.compile(
    r"\b(?:said|says?|told|tells?|claim(?:s|ed)?|stated|reported|alleg(?:es?|ed)|insist(?:s|ed)?|den(?:y|ies|ied)"
    r"|suggest(?:s|ed)|argue[sd]|testified|announced|believe[sd]?|thinks?|thought|suspect(?:s|ed)|heard|asked"
    r"|(?:writes|wrote|states|reports|feels|felt|fears|feared|hopes|hoped|wishes|wished) that)\b"
)
_QUOTATION = re.compile(r'"[^"]{0,2000}"|“[^”]{0,2000}”')
_TRAILING_SPEAKER = re.compile(r",(?:\s+[\w.'’-]+){0,4}\s*$")
FEELINGS = word_set(
    """love loves loved like likes liked hate hates hated dislike dislikes disliked fear fears feared feel feels felt
    adore adores adored admire admires admired enjoy enjoys enjoyed miss misses missed want wants wanted wish wishes
    wished hope hopes hoped prefer prefers preferred resent resents resented envy envies envied despise despises
    despised trust trusts trusted regret regrets regretted worry worries worried afraid angry annoyed anxious fond
    glad happy jealous proud sad scared upset furious pleased disappointed excited frightened"""
)


def without_quotations(text: str) -> str:
    """Speech may run over several sentences, so it is blanked before the text is split. Quoted names stay."""
    return _QUOTATION.sub(lambda quote: quote[0] if len(quote[0].split()) < 4 else '"" .', text)


def asserted_part(sentence: str) -> str:
    """The beginning of the sentence that its author asserts; perhaps all, perhaps nothing."""
    if _CONDITIONAL.search(sentence) or _HEARSAY.search(sentence):
        return ""
    report = _REPORTING.search(sentence)
    if report is None:
        return sentence
    before, after = sentence[: report.start()], sentence[report.end() :]
    # In `Peter lives in Leeds, John said.` the speech comes first.
    speaker_last = _TRAILING_SPEAKER.search(before[-100:]) and len(after.split()) <= 3
    return "" if speaker_last else before
