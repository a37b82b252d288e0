"""Results as cards, tables, CSV, JSON, data frames and plots."""
