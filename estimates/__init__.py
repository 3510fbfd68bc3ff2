"""What the field records mean: estimators, and the runs that apply them."""
