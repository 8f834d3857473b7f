"""Where each released name of the command line, the launcher and the sample is now."""

MOVED = {
    "launcher.launch": {
        "HOST": "launcher.serving:HOST",
    },
}
