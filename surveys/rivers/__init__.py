"""What a stream's lines say of its records: doubts, and reaches that were not written down.

With no line, each function here costs one small query, and loads no NumPy.
"""
