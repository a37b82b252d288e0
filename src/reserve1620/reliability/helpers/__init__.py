"""The arithmetic and the checks that the methods share. No name here is public."""
