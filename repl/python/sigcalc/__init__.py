"""Path signatures and expected signatures, computed by a sigcalc process."""
