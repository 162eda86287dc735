# The level-4 expected signature of planar fBM, for H > 1/4, as a LaTeX table of formulas in H.
# The components are the letters 2 and 3; the table leaves out the words with the time letter 1.
symbol H
mu = esig(fbm(H, dim=2), level=[0, 4])
latex(table([[w, factor(c)] for c, w in terms(mu)], header=["word", "expectation"]))
