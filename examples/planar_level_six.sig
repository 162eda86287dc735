# Level 6 of the expected signature of planar fBM, for H > 1/4, without the words with time.
# Swapping the components 2 and 3 changes nothing, and so does reversing a word; one word stands for its kind.
hursts = [0.3, 1/3, 0.4, 0.5, 0.75]
places = 12

symbol H
formulas = esig(fbm(H, dim=2), level=[0, 6])
kinds = [2 2 2 2 2 2, 2 2 2 2 3 3, 2 2 2 3 2 3, 2 2 2 3 3 2, 2 2 3 2 2 3, 2 2 3 2 3 2, 2 2 3 3 2 2, 2 3 2 2 2 3, 2 3 2 2 3 2, 3 2 2 2 2 3]
fn row(w) = concat([str(w)], [expect(w, fbm(h, dim=2)) for h in hursts])
table([row(w) for w in kinds], header=concat(["word"], ["H = " + str(h) for h in hursts]), places=places)

# The fifteen arrangements add up to E X⁴/4! · E Y²/2!, so all their gamma functions cancel.
assert(pair([2 2 2 2 3 3], formulas) == 1/16)
print("2 2 2 2 3 3 as a formula:", factor(pair(2 2 2 2 3 3, formulas)))
