# Optimal execution after Almgren and Chriss, with a price signal.
# Sell at the rate v = ⟨l, Ψ(Sig)⟩ from the inventory Q = q0 − ∫ v dt, to minimise
#   E[ ∫ (k v² + φ Q² − μ Q) dt + a Q(1)² − ∫ Q dW ],
# where the price is S = μ t + W. The known optimum is deterministic, and solves k Q″ = φ Q − μ/2.
q0 = 1; k = 0.1; phi = 0.5; a = 2; mu = 0.3
degree = 8

inventory = fn(l) = q0*∅ - l ⊗ 1
# By parts, the gain ∫ Q dS is Q(1) S(1) + ∫ S v dt.
gain = fn(l) = inventory(l) • 2 + (l • 2) ⊗ 1
cost = fn(l) = (k*gshuffle_pow(l, 2) + phi*gshuffle_pow(inventory(l), 2)) ⊗ 1 + a*gshuffle_pow(inventory(l), 2) - gain(l)
best = minimize(cost, bm(drift=mu), level=[degree, 1])

# Q = c + A cosh(g t) + B sinh(g t), with k Q′(1) = −a Q(1).
g = sqrt(phi/k); c = mu/(2*phi); A = q0 - c
B = -(a*c + A*(k*g*sinh(g) + a*cosh(g))) / (k*g*cosh(g) + a*sinh(g))
mean_inventory = c + (A*sinh(g) + B*(cosh(g) - 1))/g
known = -k*q0*g*B - mu/2*mean_inventory

table([["signature control", best.value], ["known solution", known]], places=10)
assert(abs(best.value - known) < 1e-9)
