"""Opens a file for reading, also while Excel has it open."""

import os
import sys
from pathlib import Path
from typing import BinaryIO

if sys.platform == "win32":
    import ctypes
    import msvcrt
    from ctypes import wintypes

    _GENERIC_READ = 0x80000000
    _SHARE_READ_WRITE_DELETE = 0x7
    _OPEN_EXISTING = 3
    _INVALID_HANDLE = wintypes.HANDLE(-1).value

    _create_file = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
    _create_file.restype = wintypes.HANDLE
    _create_file.argtypes = (
        wintypes.LPCWSTR,  # the name
        wintypes.DWORD,  # what we may do
        wintypes.DWORD,  # what others may do meanwhile
        wintypes.LPVOID,  # security attributes
        wintypes.DWORD,  # whether to create the file
        wintypes.DWORD,  # flags
        wintypes.HANDLE,  # a template file
    )

    def open_shared(path: Path) -> BinaryIO:
        """In a OneDrive folder, Excel holds a workbook with the right to delete it.

        Windows then admits only readers who allow that, which Python's `open` does not.
        """
        handle = _create_file(
            os.fspath(path), _GENERIC_READ, _SHARE_READ_WRITE_DELETE, None, _OPEN_EXISTING, 0, None
        )
        if handle == _INVALID_HANDLE:
            raise ctypes.WinError(ctypes.get_last_error())
        return os.fdopen(msvcrt.open_osfhandle(handle, os.O_RDONLY | os.O_NOINHERIT), "rb")

else:

    def open_shared(path: Path) -> BinaryIO:
        return path.open("rb")
