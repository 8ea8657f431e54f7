"""One function for each use case, which the command line, the page and Python all call.

Each takes files as paths or bytes, and gives an `Answer` or raises `InputError`. None of them
prints, or writes a file. `language=None` takes the input's language.
"""
