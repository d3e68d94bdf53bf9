"""The one error type, and the warnings."""


class QuatalgError(ValueError):
    """Bad input. The message names the argument, what came and what would work."""


class QuatalgWarning(UserWarning):
    """Base class of the warnings that quatalg issues."""


class ConvergenceWarning(QuatalgWarning):
    """A fit reached its iteration limit before it converged."""


class DegeneracyWarning(QuatalgWarning):
    """Terms of a fit are far larger than their sum: they diverge and cancel."""


class SignJumpWarning(QuatalgWarning):
    """A series of unit quaternions jumps between q and -q."""
