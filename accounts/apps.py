from django.apps import AppConfig
from django.utils.translation import trans_real

from languages.catalogs import PLURAL_FORMS, translations


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        # One catalog serves the web app, the reports and the command line, with no compiled files on disk.
        for language in PLURAL_FORMS:
            trans_real.translation(language).merge(translations(language))
