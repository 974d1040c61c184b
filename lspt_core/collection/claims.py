"""The ledger: statements of the paper, each with a computed verdict."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

HOLDS, CORRECTED, FAILS = "holds", "holds once corrected", "fails"


class UnexpectedVerdict(AssertionError):
    """A check came out otherwise than the notebook's text says."""


@dataclass(frozen=True)
class Claim:
    """`statement` is the paper's name for it, such as Lemma 3; `says` is its content."""

    statement: str
    says: str
    verdict: str
    evidence: str
    notebook: str


def verdict_of(as_printed: bool, corrected: bool = False) -> str:
    return HOLDS if as_printed else CORRECTED if corrected else FAILS


def ledger_text(claims: Iterable[Claim]) -> str:
    return json.dumps([asdict(claim) for claim in claims], indent=1, ensure_ascii=False) + "\n"


def read_ledger(path: Path) -> list[Claim]:
    return [Claim(**entry) for entry in json.loads(path.read_text(encoding="utf-8"))]
