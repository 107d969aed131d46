"""Reads and checks the workflow's configuration. docs/cluster.md describes the keys."""

import dataclasses
import os
import shlex
from typing import Mapping

# What a job needs besides lstrie's own budget: its shell, and Snakemake itself on a cluster.
OVERHEAD_MB = 256
MB = 10**6  # Snakemake's, whereas lstrie's M is 2**20


@dataclasses.dataclass(frozen=True)
class Settings:
    """One field for each key of the configuration."""

    reference: list[str]
    reads: dict[str, str]  # the path of each sample
    outdir: str
    parts: int
    memory_mb: int
    threads: int
    sparse: int  # these two are 0 for a full index
    collection: int
    alphabet: str  # empty if it is to be detected
    seed: list[str]  # a command of lstrie with its options
    suffix: str
    bindir: str  # empty if the programs are on PATH

    def program(self, name: str) -> str:
        return os.path.join(self.bindir, name)

    def output(self, name: str) -> str:
        return os.path.join(self.outdir, name)

    @property
    def build_mb(self) -> int:
        return self.memory_mb + OVERHEAD_MB

    @property
    def index_options(self) -> list[str]:
        if self.collection:
            return ["--collection", str(self.collection)]
        return ["--sparse", str(self.sparse)] if self.sparse else []

    @property
    def split_mb(self) -> int:
        """Splitting holds one sequence, at a fraction of what building it takes."""
        return self.memory_mb // (2 if self.sparse or self.collection else 8) + OVERHEAD_MB

    def seed_mb(self, index: str) -> int:
        """Seeding maps the whole index. A dry run asks before there is one."""
        index_mb = -(-os.path.getsize(index) // MB) if os.path.exists(index) else 0
        return index_mb + 64 * self.threads + OVERHEAD_MB


def budget_bytes(granted_mb: int) -> int:
    """lstrie's budget in a job. Snakemake may grant less than the job declared."""
    return max(granted_mb - OVERHEAD_MB, granted_mb // 2) * MB


def paths_of(key: str, value: object) -> list[str]:
    paths = value if isinstance(value, list) else [value]
    if not all(isinstance(path, str) and path for path in paths):
        raise ValueError(f"'{key}' takes a path or a list of paths, not {value!r}")
    return paths


def sample_name(path: str) -> str:
    """The name of a file without its directory, its format and its compression."""
    name = os.path.basename(path).removesuffix(".gz").removesuffix(".bgz")
    return os.path.splitext(name)[0]


def samples_of(value: object) -> dict[str, str]:
    if isinstance(value, Mapping):
        return dict(zip(map(str, value), paths_of("reads", list(value.values()))))
    samples: dict[str, str] = {}
    for path in paths_of("reads", value):
        name = sample_name(path)
        if name in samples:
            raise ValueError(
                f"{samples[name]} and {path} would both be sample '{name}'; "
                "give 'reads' as a mapping from names to paths"
            )
        samples[name] = path
    return samples


def positive(config: Mapping[str, object], key: str, default: int) -> int:
    value = str(config.get(key, default))
    if not value.isdecimal() or int(value) == 0:
        raise ValueError(f"'{key}' takes a whole number above 0, not '{value}'")
    return int(value)


def read_settings(config: Mapping[str, object]) -> Settings:
    keys = [field.name for field in dataclasses.fields(Settings)]
    for key in config:
        if key not in keys:
            raise ValueError(f"there is no key '{key}'; choose from {', '.join(keys)}")
    if not config.get("reference"):
        raise ValueError("name the reference, as in --config reference=genome.fa")
    if "sparse" in config and "collection" in config:
        raise ValueError("'sparse' and 'collection' each choose a kind of index; give one of them")
    return Settings(
        reference=paths_of("reference", config["reference"]),
        reads=samples_of(config.get("reads", [])),
        outdir=str(config.get("outdir", "results")),
        parts=positive(config, "parts", 1 if "collection" in config else 8),
        memory_mb=positive(config, "memory_mb", 12000),
        threads=positive(config, "threads", 4),
        sparse=positive(config, "sparse", 0) if "sparse" in config else 0,
        collection=positive(config, "collection", 0) if "collection" in config else 0,
        alphabet=str(config.get("alphabet", "")),
        seed=shlex.split(str(config.get("seed", "smem"))),
        suffix=str(config.get("suffix", "paf")),
        bindir=str(config.get("bindir", "")),
    )
