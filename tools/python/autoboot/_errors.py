"""What the package raises and warns of."""


class Error(ValueError):
    """Bad input. The message names the value and the remedy."""

    __module__ = "autoboot"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a study. `result` is what it had found."""

    __module__ = "autoboot"
    result: object = None


class ResultWarning(UserWarning):
    """Something limits what an answer means. The result lists it too, under `warnings`."""

    __module__ = "autoboot"
