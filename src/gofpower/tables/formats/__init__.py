"""A `Table` as text, Markdown, HTML or LaTeX."""
