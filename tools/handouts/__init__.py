"""Problem sheets and their key: python -m tools.handouts --help"""
