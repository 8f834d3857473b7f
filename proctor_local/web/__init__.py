"""The screens, served by Flask and updated in place by htmx."""
