"""What a run of a job did."""

from dataclasses import dataclass, field


@dataclass(kw_only=True)
class JobRun:
    job: str
    jobs_file: str
    started_at: str
    status: str = "running"
    """running, done, unchanged, failed, blocked (by a job that it needs) or interrupted."""
    seconds: float = 0.0
    processed: int = 0
    unchanged: int = 0
    removed: int = 0
    errors: list[str] = field(default_factory=list)

    @property
    def succeeded(self) -> bool:
        return self.status in ("done", "unchanged")
