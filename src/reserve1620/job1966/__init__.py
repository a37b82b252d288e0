"""The 1966 job: its deck, its readers and its run. To see the method, start with programme.py."""
