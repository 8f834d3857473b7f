"""The exam office's world as immutable data, with its rules and scores."""
