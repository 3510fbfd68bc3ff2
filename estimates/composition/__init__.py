"""What the run was made of: sex, size, age, spawning, timing, place and origin."""
