"""Stage 5: what a sheet's records would do to the season. Nothing is saved here.

`sheets.plan_records` runs the stage. `matching` pairs rows by the `passes`, as far as the
`evidence` and the user's `rulings` allow, and `questions` puts what is left into words.
"""
