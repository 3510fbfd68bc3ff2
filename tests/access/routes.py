"""Who may use each route. A route that is not here fails the walk."""

from django.urls import get_resolver

from surveys.ledgers.kinds import LEDGERS

# Each may do all that those before may. An outsider is an admin of another program.
RANKS = ("stranger", "outsider", "manager", "crew", "biologist", "admin", "site-admin")

_NAMES = {
    "stranger": """health sign-in sign-out entry-worker entry-file api:schema admin:login
        public public-summary public-file""",
    "outsider": """home seasons rivers history plan summary summary-file account change-password
        manual manual-page manual-image new-season from-files api:seasons api:methods""",
    "manager": """season run run-chart run-part part-chart report report-file file file-content
        trend export-history api:season api:estimate api:run api:approvals
        dewatering dewatering-file api:dewatering""",
    "crew": """entry entry-manifest records export-records export-escapemr record edit-record
        coverage survey proof export-table ledgers ledger export-ledger ledger-row new-flight flight
        redd rmis package package-file
        uploads template paper-sheet upload confirm-upload undo-upload discard-upload upload-problems
        bulletin bulletin-file upload-rows api:held-rows try-upload api:own-fields
        upload-file findings findings-page rmis-recoveries rmis-sample archive api:field-kit
        api:records api:record api:history api:surveys api:survey api:proof api:flags
        photos photo picture thumbnail attach-photo move-photo
        api:photos api:photo api:picture api:thumbnail api:move-photo api:remove-photo
        map map-points map-table export-map map-carcass map-tally map-redd api:map api:river-places
        api:submissions api:uploads api:upload api:confirm-upload api:undo-upload""",
    "biologist": """setup stream protocol new-reach reach add-periods new-period period remove-period
        remove-survey held-row recheck-upload api:mend new-profile profile export-profile remove-profile
        river new-river-file river-file turn-line main-line remove-line upload-markers remove-markers
        remove-marker river-tolerance api:river-line api:river-markers
        gauges fetch-gauges gauge-card rmis-codes package-choices
        redd-settings new-own-field own-field remove-own-field
        start-reaches start-periods start-crews abandon new-stream stream-order settle-group reopen-group
        exclude-record restore-record new-table table review decide accept-all held upload-escapemr
        use-run api:use-run runs run-progress approve recompute reopen recipe recipe-preset follow-recipe recipe-split
        new-recipe-component recipe-component new-recipe-step recipe-step cutoffs draft-report
        draft-file report-text reissue import-history new-figure figure api:exclusion api:decision
        report-cover publishing
        api:settlement api:approve api:recipe api:reopen""",
    "admin": """program add-person member remove-member reset-password revoke-token
        withdraw-invitation accept-invitation decline-invitation""",
    "site-admin": "new-program",
}
# For each route, the least rank that reads and the least that writes.
ROUTES = {name: (rank, rank) for rank, names in _NAMES.items() for name in names.split()} | {
    "start-crews": ("biologist", "admin"),
    "api:runs": ("manager", "biologist"),
    "api:river": ("crew", "biologist"),
    "api:tables": ("crew", "biologist"),
    "api:table": ("crew", "biologist"),
}
_ANALYSED = ("figures", "printed", "yearly-results", "releases", "hatcheries")
for _kind in LEDGERS:
    _writer = "biologist" if _kind in _ANALYSED else "crew"
    ROUTES |= {f"api:{_kind}{end}": ("crew", _writer) for end in ("", "-row", "-removal")}


def every_route(patterns=None, prefix="", namespace=""):
    """Each route's name, its pattern, and the methods to try."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + str(each.pattern)
        if hasattr(each, "url_patterns"):
            inner = f"{each.namespace}:" if each.namespace else namespace
            yield from every_route(each.url_patterns, pattern, inner)
        else:
            view = getattr(each.callback, "cls", None)
            methods = [m for m in ("get", "post", "put", "patch", "delete") if hasattr(view, m)]
            yield f"{namespace}{each.name}", pattern, methods or ["get", "post"]
