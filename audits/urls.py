from django.urls import path

from audits.views import audits, editing, portfolio, runs

app_name = "audits"
urlpatterns = [
    path("", audits.home, name="home"),
    path("audits/new/", audits.create, name="create"),
    path("audits/quick/", audits.quick, name="quick"),
    path("audits/import/", audits.import_file, name="import"),
    path("audits/import-epanet/<uuid:pk>/", audits.import_epanet, name="import-upload-epanet"),
    path("audits/examples/", audits.load_examples, name="load-examples"),
    path("audits/<uuid:pk>/", audits.detail, name="detail"),
    path("audits/<uuid:pk>/audit-file/", audits.export_file, name="audit-file"),
    path("audits/<uuid:pk>/copy/", audits.copy, name="copy"),
    path("audits/<uuid:pk>/delete/", audits.delete, name="delete"),
    path("audits/<uuid:pk>/edit/", editing.report_details, name="edit"),
    path("audits/<uuid:pk>/station/", editing.station_step, name="station"),
    path("audits/<uuid:pk>/demand/", editing.demand_step, name="demand"),
    path("audits/<uuid:pk>/price/", editing.tariff_step, name="tariff"),
    path("audits/<uuid:pk>/scenarios/", editing.scenarios_step, name="scenarios"),
    path("audits/<uuid:pk>/scenarios/new/", editing.scenario, name="scenario-create"),
    path("audits/<uuid:pk>/scenarios/<int:number>/", editing.scenario, name="scenario"),
    path("audits/<uuid:pk>/assumptions/", editing.assumptions, name="assumptions"),
    path("audits/<uuid:pk>/bills/", editing.bills, name="bills"),
    path("audits/<uuid:pk>/retrofit/", editing.retrofit, name="retrofit"),
    path("audits/<uuid:pk>/run/", runs.start, name="start"),
    path("runs/", runs.run_list, name="runs"),
    path("runs/compare/", runs.compare, name="compare"),
    path("runs/<uuid:pk>/", runs.detail, name="run"),
    path("runs/<uuid:pk>/audit-file/", runs.export_file, name="run-audit-file"),
    path("runs/<uuid:pk>/week/", runs.week, name="run-week"),
    path("runs/<uuid:pk>/repeat/", runs.repeat, name="run-repeat"),
    path("runs/<uuid:pk>/cancel/", runs.cancel, name="run-cancel"),
    path("runs/<uuid:pk>/adopt-option/", runs.option_to_scenario, name="adopt-option"),
    path("runs/<uuid:pk>/delete/", runs.delete, name="run-delete"),
    path("portfolio/", portfolio.portfolio, name="portfolio"),
    path("portfolio/runs/", portfolio.reaudit_stations, name="reaudit"),
]
