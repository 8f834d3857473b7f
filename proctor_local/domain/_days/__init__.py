"""What happens on exam days: the outlook, cover, and events that touch many seats."""
