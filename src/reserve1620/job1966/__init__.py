"""The 1966 job: its deck, the two ways to read it, and its run."""
