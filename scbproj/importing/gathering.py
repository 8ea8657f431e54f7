"""The former name of `history_builder`."""

from scbproj.importing.history_builder import HistoryBuilder as Gathering

__all__ = ["Gathering"]
