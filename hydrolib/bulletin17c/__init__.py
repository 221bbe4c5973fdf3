"""Bulletin 17C, the US federal method, as USGS's PeakFQ computes it.

Flows are in m³/s, and x = log10(flow) is Pearson III with mean M, variance V and skew G.
"""
