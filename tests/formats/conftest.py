import pytest

import lspt_core as lspt


@pytest.fixture
def load(tmp_path):
    """Read text or bytes as a file."""

    def load(content, suffix=".csv", **options):
        path = tmp_path / f"cell{suffix}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return lspt.read(path, **options)

    return load
