"""Turning a file's bytes into sheets of text: encodings, CSV, workbooks, web pages and limits."""
