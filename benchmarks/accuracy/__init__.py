"""How close `estimate` and `project` come to what happened, in real areas. See docs/accuracy.md."""
