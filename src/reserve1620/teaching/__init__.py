"""The worked explanation and the page."""
