"""What fieldapp is compared with: `python -m benchmarks.baselines PORT FOLDER INCIDENT_FILE`."""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import folium
from cheroot.wsgi import Server
from flask import Flask, redirect, request
from flask.typing import ResponseReturnValue


def create_app(folder: Path, incident: Path) -> Flask:
    app = Flask(__name__)
    db = sqlite3.connect(folder / "bare.sqlite", isolation_level=None, check_same_thread=False)
    db.execute("PRAGMA journal_mode = WAL")
    db.execute("PRAGMA synchronous = FULL")
    db.execute("CREATE TABLE IF NOT EXISTS notes (text)")

    @app.get("/healthz")
    def health() -> ResponseReturnValue:
        return "ok"

    @app.post("/notes")
    def insert() -> ResponseReturnValue:
        db.execute("INSERT INTO notes VALUES (?)", [request.form["text"]])
        return redirect("/healthz", 303)

    @app.get("/markers")
    def markers() -> ResponseReturnValue:
        drawn = folium.Map(tiles=None)
        with closing(sqlite3.connect(incident)) as source:
            sql = "SELECT code, lat, lon FROM worksites WHERE lat NOT NULL AND NOT withdrawn"
            for code, lat, lon in source.execute(sql):
                folium.Marker([lat, lon], tooltip=code).add_to(drawn)
        return drawn.get_root().render()

    return app


if __name__ == "__main__":
    port, folder, incident = sys.argv[1:]
    Server(("127.0.0.1", int(port)), create_app(Path(folder), Path(incident))).start()
