"""Makers of instances: the §4 reduction, job shops, stations and random cells."""
