"""The regional sheets' figures, from a history that has several regions."""
