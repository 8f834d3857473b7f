"""Bytes to sheets: encodings, CSV, workbooks, web pages and limits."""
