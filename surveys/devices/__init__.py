"""What devices send, and the kit that lets them work with no signal.

A device sends each record as it now stands, with a `revision` that rises with every correction.
`submissions` keeps the receipts, and a `Keeper` stores one kind of record through the same plans
and checks as an upload.
"""
