# The tracking problem: minimise ½ E ∫ (Y² + κ α²) dt, where Y = y0 + ∫ α dt − X
# and the control is α = ⟨l, Ψ(Sig)⟩. Appending the time letter integrates.
fn track(X, level, kappa, y0=0, T=1, component=1) {
  assert(kappa >= 0, "kappa must not be negative")
  symmetric = len(alphabet(X).X) > 1
  fn basis(w) { if symmetric { return [w] } else { return w } }
  t = basis(alphabet(X).A[1])
  x = basis(alphabet(X).X[component])

  Y = fn(l) = y0*basis(∅) + l ⊗ t - x
  cost = fn(l) = 1/2*gshuffle_pow(Y(l), 2) ⊗ t + kappa/2*gshuffle_pow(l, 2) ⊗ t
  return minimize(cost, X, level, T=T, symmetric=symmetric)
}
