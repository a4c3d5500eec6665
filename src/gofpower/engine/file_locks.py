"""Whether a folder's file system can lock files. Lustre and NFS are often mounted so that they cannot."""

import contextlib
import errno
import secrets
import sys
from pathlib import Path

_UNSUPPORTED = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)


def can_lock(path: Path) -> bool:
    """Try a file beside this one: to close the file itself would drop the locks that this process has on it."""
    if sys.platform == "win32":
        return True
    import fcntl

    trial = path.with_name(f".{secrets.token_hex(8)}.{path.name}")
    with contextlib.suppress(OSError), contextlib.ExitStack() as stack:  # whoever writes there will report why not
        stack.callback(trial.unlink, missing_ok=True)
        file = stack.enter_context(trial.open("xb"))
        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return error.errno not in _UNSUPPORTED
    return True
