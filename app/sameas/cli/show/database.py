"""How to reach the graph in Neo4j Browser."""

from urllib.parse import urlencode

from sameas.graph import connect
from sameas.localdb import server
from sameas.localdb.home import current_home


def show_login() -> str | None:
    """Gives Browser's address, if the server is the local one."""
    home, address = current_home(), connect().address
    if not (address.local and (local := server.running(home))):
        print(f"Open your server's Neo4j Browser, and connect to {address.uri} as {address.username}.")
        return None
    print(f"Open {local.browser} and log in as {server.USERNAME}. The password is in {home.password_file}")
    return f"{local.browser}?{urlencode({'connectURL': local.uri.replace('//', f'//{server.USERNAME}@')})}"
