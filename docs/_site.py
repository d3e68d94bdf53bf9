"""MkDocs hooks: the home page, the table of claims, and the lessons run as notebooks."""

import html
import itertools
from pathlib import Path

import jupytext
import nbclient
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File

import proofs_checks
from quatalg import symbolic as sym
from quatalg.symbolic._claims import summary

README = Path(__file__).parent.parent / "README.md"


def on_files(files, config):
    home = README.read_text(encoding="utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=home))
    for page in files.documentation_pages():
        if page.src_uri.startswith("course/") and page.name != "index":
            notebook = jupytext.reads(page.content_string, fmt="md")
            download = page.src_uri.removesuffix(".md") + ".ipynb"
            content = jupytext.writes(notebook, fmt="ipynb")
            files.append(File.generated(config, download, content=content))
            page.content_string = lesson(notebook, Path(download).name)
    return files


def on_page_markdown(markdown, **_):
    marker = "<!-- the catalogue -->"
    return markdown.replace(marker, claims()) if marker in markdown else markdown


def lesson(notebook, download):
    nbclient.execute(notebook, timeout=300, coalesce_streams=True)
    parts = []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            parts += [f"```python\n{cell.source}\n```", *map(output, cell.outputs)]
        else:
            parts.append(cell.source)
    return "\n\n".join([*parts, f"[Download this page as a notebook]({download})"])


def output(result):
    if result.get("name") == "stderr":
        raise PluginError(f"a lesson wrote to standard error: {result.text}")
    if picture := result.get("data", {}).get("image/png"):
        return f"![The figure that this cell draws](data:image/png;base64,{picture.strip()})"
    text = result.get("text") or result.data["text/plain"]
    return f'```text title="Output"\n{text.rstrip()}\n```'


def claims():
    results = sym.verify(proofs_checks.CLAIMS)
    if failed := [result.name for result in results if not result.passed]:
        raise PluginError(f"these claims failed: {failed}")
    lines = [" ".join([f"There are {len(results)} claims.", *summary(results)])]
    pairs = zip(proofs_checks.CLAIMS, results, strict=True)
    for topic, group in itertools.groupby(pairs, lambda pair: pair[0].topic):
        rows = "".join(claim_row(claim, result.scope) for claim, result in group)
        head = "<thead><tr><th>claim</th><th>evidence</th></tr></thead>"
        lines += [f"## {topic}", f"<table>{head}<tbody>{rows}</tbody></table>"]
    return "\n\n".join(lines)


def claim_row(claim, scope):
    cell = html.escape(claim.name)
    if isinstance(claim, sym.Claim):
        cell += f"<br><code>{html.escape(claim.identity)}</code>"
        cell += f" where <code>{html.escape(claim.where)}</code>" * bool(claim.where)
    return f'<tr><td>{cell}</td><td style="white-space: nowrap">{scope}</td></tr>'
