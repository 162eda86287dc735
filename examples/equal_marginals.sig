# Brownian motion, and √t ξ for one standard normal ξ, have the same law at every
# time. The expected signature sees more than the marginals, and tells them apart.
motion = esig(bm(), level=[4, 4])
frozen = esig(gaussian(fn(s, t) = sqrt(s*t)), level=[4, 4])

print("Moments at t = 0.3, recovered from the expected signatures:")
fn moment(n, a) = factorial(n) * recover(e2^n, a)(0.3)
table([[n, moment(n, motion), moment(n, frozen)] for n in [2, 4]], header=["n", "Brownian", "√t ξ"], places=8)
assert(abs(moment(4, motion) - moment(4, frozen)) < 1e-8)

print("\nCoordinates that involve two times:")
table([[w, pair(w, motion), pair(w, frozen)] for w in [2 1 2, 2 1 2 1]], header=["word", "Brownian", "√t ξ"], places=8)
assert(pair(2 1 2, motion) == 0 and abs(pair(2 1 2, frozen)) > 0.1)
