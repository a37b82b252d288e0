"""The lab. `page.py` joins the scripts of model/ and views/, and the styles, into one page."""
