"""The population on 1 November, which sets the state's grants to Swedish municipalities."""
