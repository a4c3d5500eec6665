"""The text of the parameters that many methods of the results share."""

from ..common.docstrings import SharedParameters

shared = SharedParameters("""
    path : str or path-like, optional
        A file to write it to as well. The file appears whole or not at all.
    digits : int, optional
        Decimals, from 0 to 15. By default 1 for percentages, and what suits each statistic for critical values.
    caption : str, optional
        Plain text. The built-in caption then becomes the first note.
    se : bool, default False
        Show each standard error in parentheses.
    bold_best : bool, int or "tied", optional
        True sets the highest power against each law in bold, 2 the two highest, and "tied" the highest and those that
        cannot be told from it. On a table from `compare` or `paired=True`, True means "tied" and is the default.
    summary : bool, default True
        Show average power, average gap and worst gap, and after `compare` the ranking.
    layout : {"n_down", "n_across", "by_n", "tests_down"}, optional
        For power and critical values: the sample sizes down the side, side by side under each test, or in a table
        each, or the tests down the side. By default, the one that fits best.
    rivals : int or "all", optional
        After `compare`: how many of the best rivals stand beside the proposed test. By default all of up to twelve
        tests, and otherwise as many as fit.
    include_size : bool, default False
        Count the laws that satisfy the null in averages, gaps and rankings, as if their sizes were powers.
    key : bool, default True
        Say in the notes what the symbols stand for.
    shade : bool, default False
        Shade each power by its gap from the highest against the same law.
    cite : bool, default False
        Add a ``\\cite`` for each published test and for gofpower, with the keys of `bibtex`.
    ax : matplotlib.axes.Axes, optional
        Axes to draw on, if the figure has one panel. By default a new figure is made.
    title : str, optional
        Plain text. "" leaves the title out.
    laws : law or list of laws, optional
        The laws to keep, or the headings of their groups. By default all.
    stats : statistic or list of statistics, optional
        The tests to keep, or a family of tests. By default all.
    n : int or list of int, optional
        The sample sizes to keep. By default all.
    levels : float or list of float, optional
        The levels to keep. By default all.
    design : Design
        The laws, the tests, the seed and the other arguments behind it, and the versions of the libraries.
    zoom : float, optional
        The largest level or size to show, such as 0.1.
    band : bool, default True
        Shade where the whole curve of an exact test stays 95% of the time. This counts the error of the null sample
        behind Monte Carlo p-values. A frame that `calc_fx` did not make has no band, since its N is unknown.
    pvalues : PValues or pandas.DataFrame
        A result of `many_pval`, or a frame from `calc_fx`.
""")
