"""Review's doubts in groups of one kind: what each group is, what is at stake, and settling it."""
