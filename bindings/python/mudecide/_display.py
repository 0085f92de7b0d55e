"""What a notebook shows."""

import html

# A notebook keeps all that it shows in its own file.
_LONGEST = 2 << 20
_TOO_LONG = "<p>It is too long to show here. <code>render</code> gives all of it.</p>"


def headline(text: str) -> str:
    return f"<p><strong>{html.escape(text)}</strong></p>"


def figure(picture: str | None, text: str) -> str:
    shown = f"<pre>{html.escape(text)}</pre>" if len(text) <= _LONGEST else _TOO_LONG
    return f'<div style="overflow-x: auto">{picture}</div>{shown}' if picture else shown


def frame(title: str, page: str) -> str:
    """A whole page, whose styles and script leave the notebook alone."""
    if len(page) > _LONGEST:
        return headline(title) + _TOO_LONG
    # Without the base, its links to its own steps would lead to the notebook's address.
    page = page.replace("<title>", '<base href="about:srcdoc"><title>', 1)
    return (
        f'<iframe title="{html.escape(title)}" srcdoc="{html.escape(page)}" '
        'sandbox="allow-scripts" style="width: 100%; height: 28em; border: 0"></iframe>'
    )
