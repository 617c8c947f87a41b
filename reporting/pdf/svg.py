"""A chart as SVG whose text stays text."""

import io
import threading
import warnings

import matplotlib
from matplotlib.figure import Figure

from languages.locale import Locale
from reporting.charts import Chart, Sankey
from reporting.charts.palette import GRID, INK, MUTED, RULE
from reporting.pdf.column_widths import PAGE_WIDTH_PT
from reporting.pdf.panels import draw_panels
from reporting.pdf.plane import PT_PER_PX, draw_plane
from reporting.pdf.sankey import draw_sankey

_PT_PER_INCH = 72
_SETTINGS: dict = {
    "svg.fonttype": "none",
    "svg.hashsalt": "pumpaudit",
    "text.parse_math": False,
    "text.usetex": False,
    "text.color": INK,
    "font.family": "DejaVu Sans",
    "font.size": 7.4,
    "axes.edgecolor": RULE,
    "axes.labelcolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": GRID,
    "grid.linewidth": 0.5,
    "xtick.color": RULE,
    "ytick.color": RULE,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "hatch.linewidth": 0.6,
}
# matplotlib's settings and caches are shared by every thread.
_DRAWING = threading.Lock()
# Typst sets the text, with more fonts than matplotlib measures it in.
warnings.filterwarnings("ignore", "Glyph .* missing from font")


def chart_svg(chart: Chart | Sankey, locale: Locale) -> str:
    output = io.StringIO()
    with _DRAWING, matplotlib.rc_context(_SETTINGS):
        size = (PAGE_WIDTH_PT / _PT_PER_INCH, PT_PER_PX * chart.height_px / _PT_PER_INCH)
        figure = Figure(size, dpi=_PT_PER_INCH)
        if isinstance(chart, Sankey):
            draw_sankey(figure, chart)
        elif chart.heading:
            draw_panels(figure, chart, locale)
        else:
            draw_plane(figure, chart, locale)
        figure.savefig(output, format="svg", metadata={"Date": None, "Creator": None})
    return output.getvalue()
