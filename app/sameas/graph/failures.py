"""The driver's errors, said in a way that tells the user what to do."""

from collections.abc import Iterator
from contextlib import contextmanager

from sameas.errors import SameasError, Unavailable
from sameas.graph.address import Address
from sameas.localdb.home import current_home

NO_GDS = (
    "This Neo4j has no Graph Data Science library. Install the GDS plugin and set "
    'dbms.security.procedures.unrestricted=gds.* (in Docker: NEO4J_PLUGINS=["graph-data-science"]), '
    "or unset NEO4J_URI to use the local server, which has it."
)


@contextmanager
def explained(address: Address) -> Iterator[None]:
    from neo4j import exceptions

    try:
        yield
    except (exceptions.ServiceUnavailable, exceptions.SessionExpired, exceptions.DatabaseUnavailable) as error:
        raise Unavailable(_no_server(address)) from error
    except exceptions.ConfigurationError as error:
        raise SameasError(
            f"NEO4J_URI is not a Neo4j address ({error}). Write it like neo4j://localhost:7687."
        ) from error
    except exceptions.Neo4jError as error:
        if message := _refusal(address, error.code or "", error.message or ""):
            raise SameasError(message) from error
        raise


def _no_server(address: Address) -> str:
    if address.local:
        return (
            f"The local Neo4j has stopped. Run the command again to start it; its log is {current_home().console_log}."
        )
    return (
        f"No Neo4j answers at {address.uri}. Start it or correct NEO4J_URI; "
        "with NEO4J_URI unset, sameas runs a server of its own."
    )


def _refusal(address: Address, code: str, message: str) -> str | None:
    if code.endswith(("Security.Unauthorized", "Security.AuthenticationRateLimit")):
        if address.local:
            return (
                f"The local Neo4j refused its password. If you changed it, write it to {current_home().password_file}."
            )
        return f"Neo4j at {address.uri} refused the user {address.username!r}. Check NEO4J_USERNAME and NEO4J_PASSWORD."
    if code.endswith("Security.Forbidden"):
        return f"The Neo4j user {address.username!r} must be allowed to write and to create indexes: {message}"
    if code.endswith("ConstraintValidationFailed") and "sameas_" not in message:
        return (
            f"A constraint of yours is on a label that sameas uses too: {message}. Give your nodes another label, or "
            "let sameas work in another database."
        )
    if code.endswith("DatabaseNotFound"):
        return f"Neo4j at {address.uri} has no database {address.database!r}. Correct or unset NEO4J_DATABASE."
    if "gds." in message and ("Unknown function" in message or "no procedure" in message):
        return NO_GDS
    if "OutOfMemory" in code:
        cure = "Run `sameas db stop` and set SAMEAS_HEAP, for example to 8g." if address.local else "Enlarge its heap."
        return f"Neo4j ran out of memory. {cure}"
    return None
