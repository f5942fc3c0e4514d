"""Monte Carlo, importance sampling, subset simulation, and `failure_probability`.

Start at textbook.py.
"""
