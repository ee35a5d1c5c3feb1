"""The application factory. Each module of `views` brings its own blueprint."""

import importlib
import pkgutil
from pathlib import Path

from flask import Flask

from fieldapp.journal.folder import DataFolder
from fieldapp.web import (
    access,
    assets,
    compression,
    current,
    errors,
    guards,
    nameless,
    replay,
    routing,
    shortcuts,
    templating,
    views,
    visitor,
)


def create_app(folder: DataFolder) -> Flask:
    app = Flask("fieldapp", root_path=str(Path(__file__).parents[1]), static_folder=None)
    app.url_rule_class = routing.LazyRule
    app.jinja_environment = shortcuts.Templates
    app.extensions["folder"] = folder
    compression.install(app)  # first, so that it is the last to see a response
    # In this order: a refusal needs the visitor's language, and no file opens before the guards.
    for part in (visitor, guards, access, current, assets, templating, errors, replay, nameless):
        part.install(app)
    for module in pkgutil.iter_modules(views.__path__):
        app.register_blueprint(importlib.import_module(f"{views.__name__}.{module.name}").pages)
    return app
