"""Output files that appear whole or not at all."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import LedwallError


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """Give a scratch folder whose files move into `folder` if the block ends without error.

    The scratch folder is made first, so a place that cannot be written is refused before
    any long work. After an error, `folder` is as it was.
    """
    new = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".ledwall-", dir=folder)).absolute()
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise LedwallError(
            f"cannot write to the folder {folder}: {cause}. Choose another place with -o."
        ) from None
    try:
        yield scratch
        moves = {made: folder / made.name for made in scratch.iterdir()}
        for target in moves.values():
            if target.is_dir():
                raise LedwallError(f"{target} is a folder. Remove it, or choose another -o.")
        for made, target in moves.items():
            made.replace(target)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        for path in new:
            with suppress(OSError):  # not empty: it holds the results
                path.rmdir()
