"""A fleet's spreadsheet, and one of loads, keypunched into a study deck."""
