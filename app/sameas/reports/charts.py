"""Charts as plain SVG, by pygal."""

import html
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sameas.reports.page import Markup
from sameas.util.spreadsheets import NOT_IN_XML

GOOD, DOUBT, PLAIN, BAD, PERSON = "#0f6f68", "#d19a1f", "#8f9b97", "#b3362a", "#5440b0"
BINS = 20
LONGEST_LABEL = 30
_SIZES = ((1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 10), (11, 20), (21, 50), (51, 100), (101, None))

Series = Mapping[str, tuple[str, Sequence[float]]]
"""By name, a colour and the values."""


def _drawn(kind: str, about: str, labels: Sequence[str], series: Series, **options: Any) -> Markup:
    import pygal
    from pygal.style import Style

    style = Style(
        background="transparent",
        plot_background="transparent",
        foreground="#1b2422",
        foreground_strong="#1b2422",
        foreground_subtle="#dfe3e0",
        guide_stroke_color="#dfe3e0",
        major_guide_stroke_color="#dfe3e0",
        opacity=1,
        font_family="system-ui, sans-serif",
        colors=[colour for colour, _ in series.values()],
        **dict.fromkeys(("label_font_size", "major_label_font_size", "legend_font_size", "title_font_size"), 12),
    )
    usual = {"width": 880, "height": 280, "legend_at_bottom": True, "show_legend": len(series) > 1, "max_scale": 6}
    chart = getattr(pygal, kind)(
        style=style, js=[], disable_xml_declaration=True, truncate_label=-1, truncate_legend=-1, **usual | options
    )
    chart.x_labels = [_short(label) for label in labels]
    chart.legend_at_bottom_columns = len(series)
    for name, (_, values) in series.items():
        chart.add(name, list(values))
    # Its settings for scripts, and the comments that name its web site, have no use here.
    svg = re.sub(r"<script.*?</script>|<!--.*?-->|<title>Pygal</title>", "", chart.render(), flags=re.DOTALL)
    return Markup(f'<figure role="img" aria-label="{html.escape(about)}">{svg}</figure>')


def _short(label: str) -> str:
    label = " ".join(NOT_IN_XML.sub("", label).split()).encode(errors="replace").decode()
    return label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 1] + "…"


def binned(chances: Iterable[float]) -> list[int]:
    counts = Counter(min(int(chance * BINS), BINS - 1) for chance in chances)
    return [counts[step] for step in range(BINS)]


def histogram(series: Series, unit: str) -> Markup:
    labels = [f"{100 * step // BINS}" for step in range(BINS)]
    titles = {"x_title": "Chance in per cent, from", "y_title": unit, "order_min": 0}
    return _drawn("StackedBar", f"{unit} by their chance", labels, series, **titles)


def sizes(found: Iterable[int], title: str, unit: str) -> Markup:
    counts = Counter(found)
    ranges = [(low, high) for low, high in _SIZES if low <= max(max(counts, default=0), 5)]
    labels = [str(low) if low == high else f"{low}–{high}" if high else f"over {low - 1}" for low, high in ranges]
    values = [sum(n for size, n in counts.items() if low <= size <= (high or size)) for low, high in ranges]
    return _drawn("Bar", f"{unit} by size", labels, {unit: (GOOD, values)}, x_title=title, y_title=unit, order_min=0)


def by_field(names: Sequence[str], series: Series, title: str) -> Markup:
    """The first name stands at the top."""
    upward = {name: (colour, values[::-1]) for name, (colour, values) in series.items()}
    return _drawn("HorizontalStackedBar", title, names[::-1], upward, height=110 + 26 * len(names), x_title=title)
