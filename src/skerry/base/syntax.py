"""A digest of what Python code does, less its comments, docstrings, layout and annotations."""

import ast
import functools
import hashlib
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from skerry.base.text import guess_encoding

_DECLARATION = re.compile(rb"\A((?:.*\n)?[ \t]*#).*?coding[:=]")
_ANNOTATIONS = ("annotation", "returns", "type_params")
_SPELLING = ("type_comment", "type_ignores", "ctx", "simple")
_TYPING_MODULES = ("typing", "typing_extensions", "__future__", "collections.abc", "numpy.typing")
# In a file that has one of these names, annotations are code.
_READS_ANNOTATIONS = {"jitclass", "singledispatch", "singledispatchmethod", "__annotations__"}


class Import(NamedTuple):
    level: int
    """The dots before the name."""
    name: str
    """`a.b`, both for `import a.b` and for `from a import b`."""
    bound: str

    @property
    def modules(self) -> tuple[str, str]:
        """The two modules that it may mean."""
        return self.name, self.name.rpartition(".")[0]


class Syntax(NamedTuple):
    digest: str
    imports: tuple[Import, ...]
    """Those that do more than serve annotations."""


def as_python(data: bytes) -> bytes:
    """Source that Python can read, also if an editor or PowerShell saved it in another encoding."""
    encoding = guess_encoding(data)
    if encoding.startswith("utf-8") or (encoding == "cp1252" and _DECLARATION.search(data)):
        return data
    return _DECLARATION.sub(rb"\1", data.decode(encoding, "replace").lstrip("\ufeff").encode())


@functools.lru_cache(maxsize=256)
def syntax_of(source: bytes) -> Syntax:
    """The same in every version of Python. A file that cannot be parsed is digested as it is."""
    source = as_python(source)
    try:
        with warnings.catch_warnings(action="ignore"):  # its import gives them
            tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return Syntax(hashlib.sha256(source).hexdigest(), ())
    outline = _Outline(source)
    outline.add(tree)
    idle = outline.names_in_annotations - outline.names
    tokens = [each for each in outline.tokens if type(each) is not Import or each.bound not in idle]
    imports = tuple(each for each in tokens if type(each) is Import)
    return Syntax(hashlib.sha256(ascii(tokens).encode()).hexdigest(), imports)


class _Outline:
    """A tree as a list of tokens. Empty fields are left out, since each Python adds some."""

    def __init__(self, source: bytes) -> None:
        self.tokens: list[Any] = []
        self.names: set[str] = set()
        self.names_in_annotations: set[str] = set()
        self._annotated = any(name.encode() in source for name in _READS_ANNOTATIONS)
        self._documented = b"__doc__" in source

    def add(self, node: Any) -> None:
        kind = type(node)
        if kind is ast.Name:
            self.names.add(node.id)
            self.tokens += ("Name", node.id)
        elif kind is ast.Constant:
            self.tokens += ("Constant", node.value)
        elif kind is list:
            self.tokens.append("[")
            for each in node:
                self._add_statement(each) if isinstance(each, ast.stmt) else self.add(each)
            self.tokens.append("]")
        elif isinstance(node, ast.AST):
            self._add_fields(node)
        else:
            self.tokens.append(node)

    def _add_fields(self, node: ast.AST) -> None:
        self.tokens.append(type(node).__name__)
        if isinstance(node, ast.JoinedStr):
            node.values = [part for part in node.values if getattr(part, "value", None) != ""]
        elif isinstance(node, ast.ClassDef):
            # In a class, an annotation makes a field, unless it is a ClassVar.
            for line in node.body:
                if isinstance(line, ast.AnnAssign) and "ClassVar" not in ast.dump(line.annotation):
                    line.target = ast.Attribute(line.target, "field")
        for field in node._fields:
            value = getattr(node, field, None)
            if field in _ANNOTATIONS and not self._annotated:
                self._note_annotation(value)
            elif field == "body" or (value is not None and value != [] and field not in _SPELLING):
                self.tokens.append(field)
                self.add(value)
        self.tokens.append(")")

    def _add_statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Expr(value=ast.Constant()) if not self._documented:
                pass
            case ast.Pass():
                pass
            case ast.If(test=ast.Name(id="TYPE_CHECKING") | ast.Attribute(attr="TYPE_CHECKING")):
                for line in node.orelse:
                    self._add_statement(line)
            case ast.Import() | ast.ImportFrom():
                self.tokens += sorted(_imports_of(node))
            case ast.AnnAssign() if not self._annotated:
                self._note_annotation(node.annotation)
                if node.value is not None or isinstance(node.target, ast.Attribute):
                    self._add_fields(ast.Assign([node.target], node.value))  # type: ignore[arg-type]
            case _:
                self._add_fields(node)

    def _note_annotation(self, annotation: Any) -> None:
        for node in ast.walk(annotation) if isinstance(annotation, ast.AST) else ():
            if isinstance(node, ast.Name):
                self.names_in_annotations.add(node.id)


def _imports_of(node: ast.Import | ast.ImportFrom) -> Iterator[Import]:
    """Each name apart, so that splitting or joining lines changes nothing."""
    module, level = getattr(node, "module", None) or "", getattr(node, "level", 0)
    for alias in node.names:
        if level or (module or alias.name) not in _TYPING_MODULES:
            yield Import(level, f"{module}.{alias.name}".strip("."), alias.asname or alias.name)
