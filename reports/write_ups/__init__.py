"""How a report describes each estimator, interval and step: its words, equations and sources."""
