import signal
from pathlib import Path

import pytest
from hypothesis import settings

from bqpgap._core.runtime import Isa, best_isa

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(params=list(Isa.__members__))
def isa(request, monkeypatch):
    """Runs a test once on each vector path."""
    if Isa.__members__[request.param].value > best_isa().value:
        pytest.skip(f"this processor lacks {request.param}")
    monkeypatch.setenv("BQPGAP_ISA", request.param)
    return request.param


@pytest.fixture(scope="session")
def instances():
    """The folder of public instances, which is not part of the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "instances"
    if not folder.is_dir():
        pytest.skip("the public instances are not in ../shared/instances")
    return folder


@pytest.fixture(autouse=True, scope="session")
def _ctrl_c_is_heard():
    """A shell starts a background job with SIGINT ignored, and Python leaves it so."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
