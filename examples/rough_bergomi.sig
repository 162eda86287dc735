# Rough Bergomi has σ = σ0 exp(η X/2 − η² t^2H/4), for Riemann–Liouville fBM X. Cutting the series of exp
# makes σ a polynomial in X and t^2H. The moments of the log-price ∫ σ dB − ½ ∫ σ² dt settle as the order grows.
H = 0.1; eta = 0.8; rho = -0.7; sigma0 = 0.2
orders = 1..6

regular 1 2 3   # time, t^2H and B; the letter 4 is X
channels = [time, fn(t) = t^(2*H), bm()]
fn mean_of(p) = expect(p, rl_fbm(H), augment=channels, rho=rho, cross="ito", coords="psi", tol=1e-6)

fn mean_and_variance(order) {
  exponent = eta/2*e4 - eta^2/4*e2
  sigma = sigma0*sum([gshuffle_pow(exponent, n)/factorial(n) for n in 0..order])
  log_price = sigma ⊗ 3 - 1/2*(sigma • sigma) ⊗ 1
  first = mean_of(log_price)
  return [order, first, mean_of(log_price • log_price) - first^2]
}

table([mean_and_variance(order) for order in orders], header=["order", "mean", "variance"], places=6)
print("the mean of the full model is", decimal(-sigma0^2/2, 6))
