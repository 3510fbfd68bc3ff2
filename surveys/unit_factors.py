"""The factors between units, each written once."""

METRES_PER_FOOT = 0.3048
MM_PER_INCH = 25.4
METRES_PER_MILE = 1609.344
KM_PER_MILE = 1.609344
CFS_PER_CUBIC_METRE_A_SECOND = 35.3147
FAHRENHEIT_PER_CELSIUS = 1.8
FREEZING_FAHRENHEIT = 32


def celsius_from(fahrenheit: float) -> float:
    return (fahrenheit - FREEZING_FAHRENHEIT) / FAHRENHEIT_PER_CELSIUS
