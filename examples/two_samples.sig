# A two-sample test between Hurst parameters. Every fractional Brownian motion has the same
# law at time 1, so only a test that sees whole paths can tell these samples apart.
reference = 0.3
hursts = [0.3, 0.35, 0.4, 0.5]
paths = 100
steps = 16

# The area between a path and its lagged copy is half its quadratic variation, which shows H.
fn draw(H, seed) = lead_lag(sample(fbm(H), steps, paths=paths, seed=seed))

xs = draw(reference, 1)
tests = [mmd(xs, draw(H, 2), rbf=0.5, tol=1e-6, seed=3) for H in hursts]
table([[H, t.value, t.p_value] for H, t in zip(hursts, tests)], header=["H", "squared MMD", "p-value"], places=3)
assert(tests[1].p_value > 0.05)
assert(tests[len(tests)].p_value < 0.01)
