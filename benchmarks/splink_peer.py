"""Splink, the peer for profiles. It needs a model for each set: these are model-written, once, and not tuned."""

import csv
import gzip
import logging
import sys
from collections.abc import Sequence
from pathlib import Path

import pyarrow
import splink.comparison_library as compare
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

THRESHOLD = 0.9


def name(column: str):
    return compare.NameComparison(column)


def code(column: str):
    return compare.DamerauLevenshteinAtThresholds(column, [1, 2])


def exact(column: str):
    return compare.ExactMatch(column).configure(term_frequency_adjustments=True)


def words(column: str):
    return compare.ArrayIntersectAtSizes(f"{column}_words", [5, 3, 2, 1])


def text(column: str):
    return compare.JaroWinklerAtThresholds(column, [0.95, 0.88, 0.8])


def start(column: str, letters: int) -> str:
    return f"substr({column}, 1, {letters})"


# The comparisons, the blocking rules, and the columns that are equal in a sure match. The first two rules train.
MODELS = {
    "febrl3": (
        [
            name("given_name"),
            name("surname"),
            code("date_of_birth"),
            code("soc_sec_id"),
            code("postcode"),
            exact("street_number"),
            text("address_1"),
            text("suburb"),
        ],
        [["date_of_birth"], ["postcode"], ["soc_sec_id"], ["given_name"], ["surname"]],
        ["soc_sec_id"],
    ),
    "historical_50k": (
        [
            name("first_name"),
            name("surname"),
            code("dob"),
            code("postcode_fake"),
            exact("birth_place"),
            exact("occupation"),
        ],
        [
            ["first_name", "surname"],
            ["dob", start("surname", 1)],
            ["postcode_fake"],
            ["first_name", "dob"],
            ["surname", "birth_place"],
            ["surname", "occupation"],
            ["dob", "birth_place"],
        ],
        ["first_name", "surname", "dob"],
    ),
    "dblp_acm": (
        [text("title"), words("authors"), exact("year")],
        [[start("title", 12)], ["year"]],
        ["title", "year"],
    ),
    "abt_buy": (
        [words("name"), compare.ArrayIntersectAtSizes("name_codes", [1]), text("name")],
        [[start("name", 3)], ["name_codes[1]"]],
        ["name_codes[1]"],
    ),
    "chicago_sites": (
        [text("site_name"), text("address"), exact("zip"), code("phone")],
        [["phone"], [start("address", 6)], [start("site_name", 10)], ["zip"]],
        ["address"],
    ),
    "patstat": (
        [text("name"), words("name"), words("coauthor"), words("class"), exact("lat")],
        [[start("name", 4)], ["lat"], ["name_words[1]"]],
        [start("name", 8)],
    ),
    "senzing_demo": (
        [
            name("primary_name_first"),
            name("primary_name_last"),
            text("primary_name_org"),
            code("date_of_birth"),
            text("addr_line1"),
            code("phone_number"),
            text("email_address"),
        ],
        [["primary_name_last"], ["date_of_birth"], ["phone_number"], ["email_address"], [start("primary_name_org", 4)]],
        ["primary_name_last", "primary_name_first"],
    ),
}


def records_of(path: Path) -> list[dict[str, object]]:
    """In lower case, each column also as its words and as those of them that are codes."""
    found = []
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            record = {"unique_id": f"{path.name.partition('.')[0]}:{row.pop('id')}"}
            for header, value in row.items():
                column, value = header.lower().replace(" ", "_"), " ".join(value.lower().split())
                own = sorted(set(value.replace("**", " ").replace(",", " ").replace("-", "").split()))
                codes = [word for word in own if len(word) > 3 and any(map(str.isdigit, word))]
                record |= {column: value or None, f"{column}_words": own or None, f"{column}_codes": codes or None}
            found.append(record)
    return found


def clusters(set_name: str, files: Sequence[Path], across_only: bool) -> dict[str, object]:
    comparisons, rules, sure = MODELS[set_name]
    database, sources = DuckDBAPI(), [records_of(file) for file in files]
    if not across_only:
        sources = [[record for source in sources for record in source]]
    columns = sorted({column for source in sources for record in source for column in record})
    tables = [
        database.register(pyarrow.table({column: [record.get(column) for record in source] for column in columns}))
        for source in sources
    ]
    settings = SettingsCreator(
        link_type="link_only" if across_only else "dedupe_only",
        comparisons=comparisons,
        blocking_rules_to_generate_predictions=[block_on(*rule) for rule in rules],
    )
    linker = Linker(tables, settings, log_level=logging.ERROR)
    linker.training.estimate_probability_two_random_records_match([block_on(*sure)], recall=0.7)
    linker.training.estimate_u_using_random_sampling(max_pairs=2e6, seed=1)
    for rule in rules[:2]:
        linker.training.estimate_parameters_using_expectation_maximisation(block_on(*rule))
    pairs = linker.inference.predict(threshold_match_probability=0.5)
    if across_only:  # As sameas is told by --unique.
        free = [table.dataset_display_name for table in tables]
        found = linker.clustering.cluster_using_single_best_links(pairs, free, THRESHOLD).as_record_list()
    else:
        found = linker.clustering.cluster_pairwise_predictions_at_threshold(pairs, THRESHOLD).as_record_list()
    return {record["unique_id"]: record["cluster_id"] for record in found}


if __name__ == "__main__":  # SET FILE OUT, to be timed as a whole command.
    with open(sys.argv[3], "w", encoding="utf-8", newline="") as out:
        csv.writer(out).writerows(clusters(sys.argv[1], [Path(sys.argv[2])], across_only=False).items())
