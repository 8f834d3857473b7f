"""From the record of work to money."""
