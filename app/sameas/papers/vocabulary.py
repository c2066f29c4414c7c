"""The closed classes of scholarly English that the rules rely on. None belongs to one field."""

from sameas.language.words import word_set

AUTHORS = word_set("we us our ours ourselves")
SINGULAR_PRONOUNS = word_set("it its itself this he she his her him")
PLURAL_PRONOUNS = word_set("they them their theirs themselves these those both each")
RELATIVE_PRONOUNS = word_set("which that who whose whom where")
PRONOUNS = (
    AUTHORS | SINGULAR_PRONOUNS | PLURAL_PRONOUNS | RELATIVE_PRONOUNS | word_set("former latter one ones other others")
)

DEMONSTRATIVES = word_set("this these that those such")
DETERMINERS = DEMONSTRATIVES | word_set("the a an our its their his her each all both")

# Nouns by which authors refer back to what they have made, and to what it is for.
MEANS = word_set(
    """algorithm approach architecture design device formalism formulation framework implementation mechanism
    method methodology model paradigm procedure program proposal prototype protocol scheme software solution
    strategy system technique technology theory tool"""
)
ENDS = word_set("""application area challenge domain issue phenomenon problem question task topic""")
GENERIC_NOUNS = MEANS | ENDS | word_set("baseline component goal measure metric module process resource")

# Words that say whose a thing is, or praise it, but do not tell which it is.
OWN_WORDS = word_set("""proposed presented described developed suggested introduced resulting present""")
EMPTY_MODIFIERS = OWN_WORDS | word_set("new novel aforementioned above so-called overall entire whole same")
COUNTS = word_set("two three four five six seven eight nine ten several")
CONTRASTS = word_set("""other another different previous existing many most some various no any few similar""")

PRESENTING_STEMS = ("propos", "present", "introduc", "describ", "develop", "devis", "design", "built", "build")
ADDRESSING_STEMS = ("address", "consider", "stud", "tackl", "investigat", "solv", "focus", "deal")
NAMING_WORDS = word_set("called named dubbed termed coined")
