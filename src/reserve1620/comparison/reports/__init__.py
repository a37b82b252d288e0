"""Write a comparison out, as text or as HTML."""
