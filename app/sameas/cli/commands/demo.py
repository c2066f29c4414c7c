"""sameas demo"""

import typer


def register(app: typer.Typer) -> None:
    app.command()(demo)


def demo() -> None:
    """Load real places, link a few samples to them, and show why."""
    from sameas.cli.show import demo as show
    from sameas.demo import api

    show.places(api.load_places())
    show.texts(api.link_texts())
    show.next_steps()
