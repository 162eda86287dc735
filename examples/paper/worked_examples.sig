# The worked examples of the paper, each checked as it is printed.

print("The decomposition of 3 2 4 3 1 and 1 2 3 3 4 1 3, with the regular letters 1 and 2:")
regular 1 2
decompose(3 2 4 3 1)
decompose(1 2 3 3 4 1 3)

print("\nLevel two: integration by parts, and its inverse.")
regular 1
table([[w, psi(w), psi_inv(w)] for w in [1 1, 1 2, 2 1, 2 2]], header=["w", "Ψ", "Ψ⁻¹"])
assert(psi(1 2) == 1 ⧢ 2)

print("\nWith the regular letters 1 and 4, the Ψ-coordinate of 1 2 5 4 1 3 2 is ⟨3 2⟩ times an integral of ⟨2 5⟩:")
regular 1 4
a = sig([[0, 0, 0, 0, 0], [1, 2, 1, 1, 3], [2, 1, 4, 3, 2]], level=[3, 4])
pair(1 2 5 4 1 3 2, psi(a))
assert(pair(1 2 5 4 1 3 2, psi(a)) == pair(3 2, a) * pair((1 ⧢ 2 5) ⊗ 4 1, a))

print("\nThe γ-shuffle multiplies Ψ-coordinates, and its hatted form those of classes:")
2 1 3 • 5 4
[2 1 3] • [3 4]
assert(pair(2 1 3, psi(a)) * pair(5 4, psi(a)) == pair(2 1 3 • 5 4, psi(a)))
assert(pair([2 1 3], psi([a])) * pair([3 4], psi([a])) == pair([2 1 3] • [3 4], psi([a])))

print("\nThe mixed truncation (21, 2) has this many coordinates:")
regular 1
len(words(2, [21, 2]))

print("\nWith two rough letters, the expected Ψ-coordinates of fBM are beta functions:")
symbol H, T
factor(expect(1 2 2 1 1, fbm(H), T=T, coords="psi"))

print("\nA Brownian augmentation turns each pair of its letters into ½ dt:")
expect(2 2 1 1, fbm(H), augment=bm(), coords="psi")
assert(expect(2 1 1 2 1 1, fbm(H), augment=bm(), coords="psi") == expect(2 1 2 1, fbm(H), coords="psi")/4)
