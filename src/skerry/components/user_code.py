"""Users' own Python files: finding, fingerprinting and importing them."""

import hashlib
import importlib
import sys
import traceback
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from types import ModuleType

from skerry.base.errors import InputError
from skerry.base.sources import PACKAGE
from skerry.base.syntax import syntax_of

# Each imported file's module, and the digest of each file that it was built from.
_modules: dict[Path, ModuleType] = {}
_digests: dict[Path, str] = {}
_confirmed: set[str] = set()
_PREFIX = "_skerry_user_"


def is_file_target(target: str) -> bool:
    """Whether a name has the form `file.py:name`."""
    return target.rpartition(":")[0].endswith(".py")


def split_target(target: str) -> tuple[Path, str]:
    path, _, name = target.rpartition(":")
    return Path(path), name


def anchor(target: str, folders: Sequence[Path]) -> str:
    """`file.py:name` or `file.name` with the file's full path, if it lies in one of `folders`."""
    if is_file_target(target):
        relative, name = split_target(target)
    else:
        module, _, name = target.rpartition(".")
        relative = Path(module.replace(".", "/") + ".py")
    if not target.startswith("skerry."):
        for folder in folders:
            if (path := folder / relative.expanduser()).is_file():
                return f"{path.resolve()}:{name}"
    return target


def files_behind(path: Path) -> list[Path]:
    """A file, and the files in or below its folder that it imports, directly or not."""
    found = [path]
    for file in found:
        found += [new for new in dict.fromkeys(_imports(file, path.parent)) if new not in found]
    return found


def _imports(file: Path, root: Path) -> Iterator[Path]:
    for level, name, _ in syntax_of(file.read_bytes()).imports:
        stem = file.parents[level - 1] if level else root
        for part in name.split("."):
            stem /= part
            yield from filter(Path.is_file, (stem.with_suffix(".py"), stem / "__init__.py"))


def modules_imported_by(file: Path) -> list[str]:
    """The full names that a file imports, and the modules that they lie in."""
    imports = syntax_of(file.read_bytes()).imports
    return [name for each in imports for name in each.modules if name and not each.level]


def digest_of_file(file: Path) -> str:
    """Of what Python code does, and of any other file's bytes."""
    return syntax_of(file.read_bytes()).digest if file.suffix == ".py" else _digest_of_bytes(file)


def _digest_of_bytes(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def digest_of_files(files: Iterable[Path]) -> str:
    """One digest of some files, wherever they lie."""
    return hashlib.sha256("".join(sorted(map(digest_of_file, files))).encode()).hexdigest()


def forget_edited() -> None:
    """Have the next `load` import afresh, if any file has changed since it was imported."""
    if any(not f.is_file() or _digest_of_bytes(f) != digest for f, digest in _digests.items()):
        _modules.clear()
        _confirmed.clear()


def hold_to(files: Iterable[str], digest: str) -> None:
    """Make sure that `load` gives the code that a command planned with, despite later edits."""
    if digest not in _confirmed:
        forget_edited()
        if digest_of_files(map(Path, files)) != digest:
            raise InputError("Your file was edited after this command started. Repeat the command.")
        _confirmed.add(digest)


def load(path: Path) -> ModuleType:
    """Import a user's file, which may import its neighbours."""
    if path not in _modules:
        if not path.is_file():
            raise InputError(f"There is no file {path}. Give its path from this folder.")
        files = files_behind(path)
        _modules[path] = _import(path, files)
        _digests.update({file: _digest_of_bytes(file) for file in files})
    return _modules[path]


def _import(path: Path, files: list[Path]) -> ModuleType:
    # A neighbour that Python has cached may be an older one, or another folder's.
    for name, module in list(sys.modules.items()):
        origin = vars(module).get("__file__") if isinstance(module, ModuleType) else None
        ours = name == "__main__" or name.startswith(_PREFIX)
        if origin and not ours and (Path(origin) in _digests or Path(origin) in files):
            del sys.modules[name]
    if str(path.parent) in sys.path:
        sys.path.remove(str(path.parent))
    sys.path.insert(0, str(path.parent))
    importlib.invalidate_caches()
    # A name of our own, so that a file called random.py replaces no library.
    module = ModuleType(f"{_PREFIX}{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    # Cached bytecode would hide an edit of the same length made within the same second.
    writes_bytecode, sys.dont_write_bytecode = not sys.dont_write_bytecode, True
    try:
        exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        _digests.update(dict.fromkeys(files, ""))
        raise InputError(f"{path.name} cannot be imported. {explain(error)}") from None
    finally:
        sys.dont_write_bytecode = not writes_bytecode
    return module


def explain(error: BaseException) -> str:
    """An exception in a line or two, with the innermost line of the user's code that led to it."""
    if isinstance(error, SyntaxError):
        return f"{Path(error.filename or '').name}, line {error.lineno}: {error.msg}"
    frames = traceback.extract_tb(error.__traceback__)
    libraries = (str(PACKAGE), str(Path(traceback.__file__).parent), "<")
    own = [
        frame
        for frame in frames
        if not frame.filename.startswith(libraries) and "-packages" not in frame.filename
    ]
    message = f"{type(error).__name__}: {error}"
    if not own:
        return message
    return f"{message}\n  at {Path(own[-1].filename).name}, line {own[-1].lineno}: {own[-1].line}"
