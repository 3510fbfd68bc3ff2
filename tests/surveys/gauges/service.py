"""A server on loopback that stands in for USGS and CDEC. Its readings are invented."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

CDEC_HEADER = (
    "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS"
)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        parts = urlsplit(self.path)
        self.query = dict(parse_qsl(parts.query))
        self.server.asked.append((parts.path, self.query))
        with suppress(OSError):  # the product hangs up on a reply that is too slow or too long
            if (body := self.server.answer(self)) is not None:
                self.reply(body)

    def reply(self, body="", status=200, **headers):
        self.send_response(status)
        for name, value in {"Content-Length": len(body.encode()), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def serving():
    """Set `answer` to a function of the request. `asked` lists each path and query."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.answer = [], lambda request: usgs_page({})
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def usgs_values(by_day, **properties):
    usual = {
        "monitoring_location_id": "USGS-11370500",
        "parameter_code": "00060",
        "statistic_id": "00003",
        "time_series_id": "a" * 32,
        "unit_of_measure": "ft^3/s",
    }
    return [
        {"properties": usual | properties | {"time": day, "value": value}}
        for day, value in by_day.items()
    ]


def usgs_page(values, next_page="", **more):
    features = usgs_values(values) if isinstance(values, dict) else values
    links = [{"rel": "next", "href": next_page}] if next_page else []
    return json.dumps({"type": "FeatureCollection", "features": features, "links": links, **more})


def cdec_station(sensors):
    """From a unit and values by time, for each sensor and duration that the station has."""

    def answer(request):
        sensor, duration = request.query["SensorNums"], request.query["dur_code"]
        unit, values = sensors.get((sensor, duration), ("", {}))
        rows = (f"KWK,{duration},{sensor},X,{when},,{v}, ,{unit}" for when, v in values.items())
        return "\r\n".join([CDEC_HEADER, *rows, ""])

    return answer
