"""Tables and figures: text, Markdown, HTML, LaTeX and Matplotlib."""
