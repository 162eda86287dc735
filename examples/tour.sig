# A tour of sigcalc. Run it with: go run ./cmd/sigcalc examples/tour.sig

print("Words. Letter 1 is regular and the others are rough. psi(1 2 1 3) is")
psi(1 2 1 3)
print("\nThe shuffle 1 2 ⧢ 3, the γ-shuffle 2 1 • 2 1, and that of classes, [3 2 1] • [2]:")
1 2 ⧢ 3
2 1 • 2 1
[3 2 1] • [2]

print("\nThe signature of a path through exact points is exact:")
sig([[0, 0], [1, 3], [3, 4]], level=2)

print("\nThe expected signature of time-augmented fBM at H = 0.1:")
mu = esig(fbm(0.1), level=4)
mu

print("\nIts coordinate 2 2 1 exactly, by quadrature, and by Monte Carlo with its bias:")
expect(2 2 1, fbm(0.1), exact=true)
expect(2 2 1, fbm(0.1), method="quadrature", details=true)
paths = with_time(sample(fbm(0.1), steps=64, paths=4000, seed=1))
expect(2 2 1, paths, details=true)

print("\nThe coordinate 2 1 2 as a formula in H:")
symbol H
expect(2 1 2, fbm(H))

print("\nThe cost of tracking fBM with a signature control, and the true optimum:")
track(fbm(0.1), level=[6, 1], kappa=0.1).value
track_optimum(fbm(0.1), kappa=0.1)
