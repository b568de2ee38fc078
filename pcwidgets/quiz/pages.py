"""Web pages that need no network and run no script: their frame, and their mathematics."""

from functools import lru_cache
from html import escape

from latex2mathml.converter import convert

from ..notation.prose import as_html

SIGNATURE = '<meta name="generator" content="pcwidgets">'
_STYLE = """
:root { color-scheme: light dark; --good: #008561; --bad: #c85200; --bar: #0072b2; }
body { max-width: 52em; margin: 2em auto; padding: 0 1em; font: 16px/1.5 system-ui, sans-serif; }
h2 { margin-top: 1.6em; border-bottom: 1px solid #8886; font-size: 1.15em; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 3px 8px; border-top: 1px solid #8884; text-align: left; vertical-align: top; }
code, td { overflow-wrap: anywhere; }
th, td.short { white-space: nowrap; }
math { font-size: 1.1em; }
p { margin: 0.4em 0; }
.mark { margin: 0.4em 0 1em; padding: 0 0.8em; border-left: 4px solid var(--bad); }
.earned { border-color: var(--good); }
svg text { fill: currentColor; font-size: 13px; }
svg rect { fill: var(--bar); }
svg .track { fill: #8883; }
"""


@lru_cache(maxsize=20_000)
def _mathematics(latex: str) -> str:
    """The converter passes the inside of \\text through, so no angle bracket may reach it."""
    safe = latex.replace("<", r"\lt ").replace(">", r"\gt ")
    safe = safe.replace(r"\begin{aligned}&", r"\begin{array}{l}").replace(r"\\ &", r"\\ ")
    try:
        return convert(safe.replace("{aligned}", "{array}").replace(r"\displaystyle", ""))
    except Exception:  # it has a dozen errors, with no base of their own
        return f"<code>{escape(latex)}</code>"


def prose(words: str) -> str:
    return as_html(words, _mathematics)


def page(title: str, body: str) -> bytes:
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    return (
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">{SIGNATURE}'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head>\n"
        f"<body><h1>{escape(title)}</h1>\n{body}\n</body></html>\n"
    ).encode(errors="replace")
