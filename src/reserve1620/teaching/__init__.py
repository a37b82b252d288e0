"""The worked explanation, the page and the plots. Every figure in them comes from the core."""
