"""Charts one above another on one x axis, in matplotlib."""

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from languages.locale import Locale
from reporting.charts import Chart
from reporting.charts.description import Grid
from reporting.pdf.column_widths import PAGE_WIDTH_PT
from reporting.pdf.plane import PT_PER_PX, draw_legend, draw_series, foot_pt, side_pt

_HEADING_PT = 19
_SCALE_PT, _SCALE_GAP_PT = 7, 8
_PT_FOR_A_TICK = 17


def draw_panels(figure: Figure, chart: Chart, locale: Locale) -> None:
    drawn = [figure.add_axes((0, 0, 1, 1)) for _ in chart.panels]
    legend: dict[str, Artist] = {}
    for axes, panel in zip(drawn, chart.panels, strict=True):
        legend |= draw_series(axes, axes, panel, locale)
        axes.set_title(panel.heading, loc="left", fontsize="medium", pad=4)
        axes.tick_params(labelbottom=axes is drawn[-1])
        if isinstance(ticks := axes.yaxis.get_major_locator(), MaxNLocator):
            ticks.set_params(nbins=max(2, int((PT_PER_PX * panel.height_px - _HEADING_PT) / _PT_FOR_A_TICK)))
    bottom = draw_legend(figure, legend) + foot_pt(drawn[-1], chart)
    top = height = bottom + PT_PER_PX * sum(each.height_px for each in chart.panels)
    left, right = max(map(side_pt, drawn)), 24.0
    figure.set_figheight(height / figure.dpi)

    def box(x: float, y: float, across: float, up: float) -> tuple[float, float, float, float]:
        return x / PAGE_WIDTH_PT, y / height, across / PAGE_WIDTH_PT, up / height

    if grid := next((each for each in chart.series if isinstance(each, Grid)), None):
        scale = figure.add_axes((0, 0, 1, 1))
        numbers = FuncFormatter(lambda value, _position: locale.number(value))
        figure.colorbar(drawn[0].images[0], cax=scale, label=grid.name, format=numbers).outline.set_visible(False)
        right = side_pt(scale) + _SCALE_PT + _SCALE_GAP_PT
        scale.set_position(box(PAGE_WIDTH_PT - right + _SCALE_GAP_PT, bottom, _SCALE_PT, top - bottom - _HEADING_PT))
    for axes, panel in zip(drawn, chart.panels, strict=True):
        top -= PT_PER_PX * panel.height_px
        axes.set_position(box(left, top, PAGE_WIDTH_PT - left - right, PT_PER_PX * panel.height_px - _HEADING_PT))
