"""The Python side of the page: each request calls a use case, and its answer becomes JSON.

`web/src/engine/answers.ts` has the shape of every request and answer.
"""
