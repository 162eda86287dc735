"""Path signatures and expected signatures, computed by a sigcalc process.

    with sigcalc.Session() as s:
        s.eval("expect(2 2 1, fbm(0.1), exact=true)")  # Fraction(5, 12)
        s["H"] = 0.25                                  # variables, both ways
        features = np.asarray(s.sig(x, level=2))       # any function
"""

from ._arrays import Path
from ._errors import Error, ProcessError, SigcalcWarning
from ._session import Session
from ._values import Formula, Function, Record, Tensor, Tensors, Value

__all__ = [
    "Error",
    "Formula",
    "Function",
    "Path",
    "ProcessError",
    "Record",
    "Session",
    "SigcalcWarning",
    "Tensor",
    "Tensors",
    "Value",
]
