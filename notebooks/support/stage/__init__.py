"""The stage runner: `python -m notebooks.support.stage NOTEBOOK.py [KEY ...]`."""
