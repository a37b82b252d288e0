"""Write results in each format, read printouts back, and compare them."""
