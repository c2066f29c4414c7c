"""sameas demo"""

import typer


def register(app: typer.Typer) -> None:
    app.command()(demo)


def demo() -> None:
    """Load real places, run all four jobs on samples, and show where they meet."""
    from sameas.cli.show import demo as show
    from sameas.demo import api, samples
    from sameas.explore.api import about

    show.places(api.load_places())
    show.texts(api.link_texts())
    show.depots(api.annotate_depots())
    show.towns(*api.resolve_towns())
    show.paper(api.build_paper())
    show.meeting(about(samples.MEETING_PLACE, api.KB))
    show.next_steps()
