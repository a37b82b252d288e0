"""The words on a PDF or on a picture of a page. This package knows nothing of records."""
