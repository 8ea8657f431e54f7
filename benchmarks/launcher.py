"""Runs a command, and prints its exit code, its seconds and its peak memory in bytes.

A child's peak memory is never reported as less than its parent's, so the parent is this small one.
"""

import resource
import subprocess
import sys
import time

began = time.perf_counter()
code = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
seconds = time.perf_counter() - began
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(code, seconds, peak if sys.platform == "darwin" else 1024 * peak)
