"""How every write is made: under the season's lock, signed, and able to be taken back."""
