class Presolver:
    def __init__(self, a, b): pass
    def reduce(self): return None
