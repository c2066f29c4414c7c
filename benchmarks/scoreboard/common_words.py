"""Write language/data/common_words.tsv again, from the vocabulary and the embeddings of all-MiniLM-L6-v2."""

import json
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download

from sameas.language.specificity import WORDS
from sameas.models.embeddings import load_embedder
from sameas.papers.mentions.chunks import COMMENTS, FURNITURE

NEAREST = 5
HEADER = """\
# English words, the commonest first: the whole words of BERT's uncased vocabulary (Devlin, Chang, Lee and Toutanova,
# 2019; Apache-2.0), which is in order of frequency in Wikipedia and books. After each, in hundredths, its mean cosine
# with the nearest words that only judge a thing ("useful"), and with the nearest that any paper has ("aspect").
"""


def likeness(vectors, seeds):
    cosines = vectors @ load_embedder().embed(sorted(seeds)).T
    return np.rint(100 * np.sort(cosines)[:, -NEAREST:].mean(axis=1)).astype(int)


if __name__ == "__main__":
    tokenizer = json.loads(Path(hf_hub_download("Xenova/all-MiniLM-L6-v2", "tokenizer.json")).read_text("utf-8"))
    vocabulary = tokenizer["model"]["vocab"]
    words = [word for word in sorted(vocabulary, key=vocabulary.get) if word.isascii() and word.isalpha() and word[1:]]
    vectors = load_embedder().embed(words)
    rows = zip(words, likeness(vectors, COMMENTS), likeness(vectors, FURNITURE), strict=True)
    WORDS.write_text(HEADER + "".join("\t".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
