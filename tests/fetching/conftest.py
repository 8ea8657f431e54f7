from tests.importing.conftest import clock, service

__all__ = ["clock", "service"]
